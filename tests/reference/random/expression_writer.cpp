#include "tests/reference/random/expression_writer.h"

namespace asterism::reference {

std::string ExpressionWriter::expression(Sort sort, int depth) {
  if (dice_.percent(3) || sort == Sort::any) sort = sort_in_scope();
  if (sort == Sort::boolean && depth >= 0) return boolean(depth - 1);
  if (depth <= 0 || dice_.percent(30)) return leaf(sort);
  if (dice_.percent(20)) return choice(sort, depth - 1);
  if (sort == Sort::number) return number(depth - 1);
  if (sort == Sort::string) return string(depth - 1);
  if (sort == Sort::any) return dice_.percent(60) ? time() : call("DATATYPE", {Sort::any}, 0);
  return dice_.percent(25) ? cat({"IRI(STR(", constant(sort), "))"}) : leaf(sort);
}

std::string ExpressionWriter::constant(Sort sort) {
  switch (sort) {
    case Sort::node: return dice_.percent(12) ? ":absent" : cat({":n", std::to_string(dice_.below(5))});
    case Sort::number: return dice_.one_of({"0", "1", "1", "2", "2", "3", "-1", "7", "0.5", "1.0", "2.5"});
    case Sort::string: return dice_.one_of({"''", "'a'", "'a'", "'b'", "'ab'", "'zz'", "'a'@en"});
    case Sort::boolean: return dice_.one_of({"true", "false"});
    case Sort::any: break;
  }
  if (dice_.percent(25)) return time_constant();
  if (dice_.percent(25)) return dice_.one_of({"'a'^^:unit", "'2020-01-01T00:00:00Z'^^xsd:dateTime", "2e0"});
  return constant(static_cast<Sort>(dice_.below(4)));
}

std::string ExpressionWriter::aggregate(Sort& result) {
  const std::string distinct = dice_.percent(25) ? "DISTINCT " : "";
  result = Sort::number;
  switch (dice_.below(10)) {
    case 0:
    case 1: return cat({"COUNT(", distinct, "*)"});
    case 2: return cat({"COUNT(", distinct, expression(Sort::any, dice_.below(2)), ")"});
    case 3:
    case 4:
    case 5:
      return cat({dice_.one_of({"SUM(", "SUM(", "AVG("}), distinct, expression(Sort::number, dice_.below(2)), ")"});
    case 6:
      result = Sort::string;
      return cat({"GROUP_CONCAT(", distinct, leaf(Sort::string), dice_.one_of({")", "; SEPARATOR='|')"})});
    default:
      result = sort_in_scope();
      return cat({dice_.one_of({"MIN(", "MAX(", "MIN(", "MAX(", "SAMPLE("}), distinct, expression(result, 0), ")"});
  }
}

std::string ExpressionWriter::leaf(Sort sort) {
  Scope fitting = scope_;
  std::erase_if(fitting, [&](const SortedVariable& other) { return other.sort != sort && other.sort != Sort::any; });
  if (fitting.empty() && sort == Sort::string && dice_.percent(50)) return cat({"STR(", variable(), ")"});
  return fitting.empty() || dice_.percent(20) ? constant(sort) : dice_.pick(fitting).name;
}

std::string ExpressionWriter::variable() {
  return scope_.empty() || dice_.percent(3) ? "?never" : dice_.pick(scope_).name;
}

Sort ExpressionWriter::sort_in_scope() { return scope_.empty() ? Sort::number : dice_.pick(scope_).sort; }

std::string ExpressionWriter::call(const std::string& name, std::initializer_list<Sort> arguments, int depth) {
  const Sort* next = arguments.begin();
  return cat({name, "(", several(arguments.size(), ", ", [&] { return expression(*next++, depth); }), ")"});
}

std::string ExpressionWriter::choice(Sort sort, int depth) {
  return dice_.percent(50) ? call("IF", {Sort::boolean, sort, sort}, depth) : call("COALESCE", {sort, sort}, depth);
}

std::string ExpressionWriter::boolean(int depth) {
  const auto operand = [&] { return expression(Sort::boolean, depth); };
  if (exists_pattern_ && dice_.percent(10))
    return cat({dice_.one_of({"(EXISTS ", "(NOT EXISTS "}), exists_pattern_(), ")"});
  switch (dice_.below(depth >= 0 ? 14 : 10)) {
    case 0:
      return cat(
          {dice_.one_of({"BOUND(", "BOUND(", "isIRI(", "isBlank(", "isLiteral(", "isNumeric("}), variable(), ")"});
    case 1: return cat({"(!", dice_.one_of({"BOUND(", "isBlank(", "("}), variable(), "))"});
    case 2: return call(dice_.one_of({"STRSTARTS", "STRENDS", "CONTAINS"}), {Sort::string, Sort::string}, depth);
    case 3:
      if (dice_.percent(30)) return cat({"langMatches(LANG(", variable(), "), ", dice_.one_of({"'en')", "'*')"})});
      if (dice_.percent(50)) return cat({"sameTerm(", variable(), ", ", leaf(sort_in_scope()), ")"});
      return cat({"REGEX(", expression(Sort::string, depth), dice_.one_of({", '^a')", ", 'B', 'i')", ", '[0-3c]$')"})});
    case 10:
    case 11:
    case 12: {
      const std::string connective = dice_.one_of({" && ", " || ", " || "});
      const size_t count = dice_.between(2, 3);
      return cat({"(", several(count, connective, operand), ")"});
    }
    case 13: return cat({"(!", operand(), ")"});
    default: return comparison(depth);
  }
}

std::string ExpressionWriter::comparison(int depth) {
  const Sort sort = sort_in_scope();
  const auto other = [&] { return dice_.percent(60) ? constant(sort) : expression(sort, depth); };
  const std::string left = cat({"(", expression(sort, depth)});
  if (dice_.percent(20))
    return cat({left, dice_.one_of({" IN (", " NOT IN ("}), several(dice_.below(4), ", ", other), "))"});
  if (sort == Sort::node && dice_.percent(90)) return cat({left, dice_.one_of({" = ", " != ", " != "}), other(), ")"});
  return cat({left, dice_.one_of({" = ", " != ", " < ", " <= ", " > ", " >= "}), other(), ")"});
}

std::string ExpressionWriter::number(int depth) {
  const auto operand = [&] { return expression(Sort::number, depth); };
  if (dice_.percent(15)) return call("STRLEN", {Sort::string}, depth);
  if (dice_.percent(20))
    return call(dice_.one_of({"ABS", "CEIL", "FLOOR", "ROUND", "xsd:integer", "xsd:decimal"}), {Sort::number}, depth);
  if (dice_.percent(10)) return cat({"(-(", operand(), "))"});
  return cat({"(", operand(), dice_.one_of({" + ", " + ", " - ", " * ", " / "}), operand(), ")"});
}

std::string ExpressionWriter::time_constant() {
  return dice_.one_of({"'2020-01-01'^^xsd:date", "'2020-01-01T00:00:00Z'^^xsd:dateTimeStamp", "'10:00:00Z'^^xsd:time",
                       "'PT3600S'^^xsd:dayTimeDuration", "'P3D'^^xsd:duration", "'P1Y'^^xsd:yearMonthDuration",
                       "'1999'^^xsd:gYear"});
}

std::string ExpressionWriter::time() {
  const std::string operand = dice_.percent(75) ? leaf(Sort::any) : time_constant();
  if (dice_.percent(50)) return cat({"(", operand, dice_.one_of({" + ", " - "}), time_constant(), ")"});
  return cat({dice_.one_of({"xsd:date(", "xsd:time(", "xsd:gYear(", "xsd:dateTime(", "xsd:dayTimeDuration(", "YEAR(",
                            "HOURS(", "SECONDS("}),
              operand, ")"});
}

std::string ExpressionWriter::string(int depth) {
  switch (dice_.below(5)) {
    case 0: return call(dice_.one_of({"STR", "STR", "LANG"}), {Sort::any}, depth);
    case 1: return call(dice_.one_of({"UCASE", "LCASE"}), {Sort::string}, depth);
    case 2:
      return cat({"SUBSTR(", expression(Sort::string, depth), dice_.one_of({", 2)", ", 1, 2)", ", 0, 2)", ", 20)"})});
    case 3:
      return cat({"REPLACE(", expression(Sort::string, depth), dice_.one_of({", 'a', '')", ", '(b|n)', '$1$1')"})});
    default:
      return call(dice_.one_of({"CONCAT", "CONCAT", "STRBEFORE", "STRAFTER"}), {Sort::string, Sort::string}, depth);
  }
}

}  // namespace asterism::reference
