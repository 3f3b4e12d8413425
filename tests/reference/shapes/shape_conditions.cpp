#include <utility>

#include "tests/reference/shapes/shape_writer.h"

namespace asterism::reference {

std::string ShapeWriter::equality(const Operand& left, const Operand& right) {
  std::string first = left.text;
  std::string second = right.text;
  if (dice_.percent(40)) {
    const Operand function = function_on(left.domain);
    first = applied(function, first);
    second = applied(function, second);
  } else if (dice_.percent(30)) {
    first = expression_of(left).text;
    if (dice_.percent(40)) second = expression_of(right).text;
  }
  if (dice_.percent(50)) std::swap(first, second);
  switch (dice_.below(16)) {
    case 0: return cat({"sameTerm(", first, ", ", second, ")"});
    case 1: return cat({"!(", first, " != ", second, ")"});
    case 2: return cat({first, " IN (", second, ")"});
    default: return cat({first, " = ", second});
  }
}

std::string ShapeWriter::inequality(const Operand& left, const Operand& right) {
  if (left.domain == Domain::number && dice_.percent(65)) {
    return dice_.percent(50) ? band(left.text, right.text) : band(right.text, left.text);
  }
  const Operand function = dice_.percent(30) ? function_on(left.domain) : Operand{"@"};
  std::string first = applied(function, left.text);
  std::string second = applied(function, right.text);
  if (dice_.percent(50)) std::swap(first, second);
  std::string test = cat({first, dice_.one_of({" < ", " <= ", " > ", " >= "}), second});
  if (dice_.percent(8)) return cat({"!(", test, ")"});
  if (dice_.percent(75)) return test;
  const std::string bound = left.domain == Domain::text && dice_.percent(50) ? cat({"CONCAT(", second, ", 'c')"})
                                                                             : hole(Hole::Kind::term, left.domain);
  return cat({test, " && ", compared(first, bound)});
}

std::string ShapeWriter::band(const std::string& x, const std::string& y) {
  const std::string width = hole(Hole::Kind::width);
  const auto other_width = [&] { return dice_.percent(50) ? width : hole(Hole::Kind::width); };
  const auto below = [&] { return dice_.one_of({" < ", " <= "}); };
  const auto above = [&] { return dice_.one_of({" > ", " >= "}); };
  switch (dice_.below(11)) {
    case 0:
    case 1:
    case 2: return cat({y, above(), x, " - ", width, " && ", y, below(), x, " + ", other_width()});
    case 3: return cat({x, " - ", width, below(), y, " && ", y, " - ", other_width(), below(), x});
    case 4:
    case 5: return cat({"ABS(", x, " - ", y, ")", dice_.percent(85) ? below() : above(), width});
    case 6: return compared(cat({y, " - ", x}), width);
    case 7: return cat({y, " - ", x, below(), width, " && ", y, above(), x});
    case 8: return cat({y, above(), x, " && ", y, below(), x, " * ", width});
    case 9: return cat({width, above(), "ABS(", y, " - ", x, ")"});
    default: return compared(cat({x, dice_.one_of({" + ", " * "}), y}), width);
  }
}

std::string ShapeWriter::condition(const Operands& variables, int depth) {
  const auto part = [&] { return condition(variables, depth - 1); };
  if (depth > 0 && dice_.percent(30)) return cat({"(", part(), dice_.one_of({" && ", " || "}), part(), ")"});
  if (dice_.percent(10)) return cat({"!(", part(), ")"});
  const Operand operand = dice_.pick(variables);
  if (dice_.percent(20)) return kind_test(operand);
  const bool is_textual = operand.domain != Domain::number && operand.domain != Domain::time;
  return dice_.percent(is_textual ? 60 : 15) ? text_test(operand) : value_test(operand);
}

std::string ShapeWriter::value_test(const Operand& operand) {
  const std::string& x = operand.text;
  const auto term = [&] { return hole(Hole::Kind::term, operand.domain); };
  switch (dice_.below(operand.domain == Domain::node ? 5 : 12)) {
    case 0: return cat({x, " = ", term()});
    case 1: return dice_.percent(60) ? cat({term(), " = ", x}) : cat({"sameTerm(", x, ", ", term(), ")"});
    case 2: return cat({x, " != ", term()});
    case 3:
    case 4: {
      const size_t count = dice_.percent(85) ? dice_.between(1, 3) : dice_.below(10);
      return cat({x, dice_.one_of({" IN (", " IN (", " NOT IN ("}), several(count, ", ", term), ")"});
    }
    case 5:
    case 6:
    case 7:
      return cat(
          {"(", x, dice_.one_of({" > ", " >= "}), term(), " && ", x, dice_.one_of({" < ", " <= "}), term(), ")"});
    default: return compared(x, term());
  }
}

std::string ShapeWriter::text_test(const Operand& operand) {
  const bool is_direct = operand.domain != Domain::node && dice_.percent(operand.domain == Domain::text ? 55 : 25);
  std::string text = is_direct || dice_.percent(3) ? operand.text : cat({"STR(", operand.text, ")"});
  if (dice_.percent(8)) text = cat({dice_.one_of({"LCASE(", "UCASE("}), text, ")"});
  const auto constant = [&](Hole::Kind kind) { return hole(kind, operand.domain); };
  switch (dice_.below(14)) {
    case 0:
    case 1:
    case 2: return cat({"STRSTARTS(", text, ", ", constant(Hole::Kind::prefix), ")"});
    case 3:
    case 4:
    case 5: return cat({"REGEX(", text, ", ", constant(Hole::Kind::pattern), ")"});
    case 6:
    case 7: return cat({"REGEX(", text, ", ", constant(Hole::Kind::pattern), ", ", hole(Hole::Kind::flags), ")"});
    case 8:
    case 9: return cat({text, dice_.one_of({" = ", " = ", " = ", " != "}), constant(Hole::Kind::text)});
    case 10: return cat({text, " IN (", constant(Hole::Kind::text), ", ", constant(Hole::Kind::text), ")"});
    case 11: return compared(text, constant(Hole::Kind::text));
    case 12: return cat({"STRSTARTS(", constant(Hole::Kind::text), ", ", text, ")"});
    default: return cat({dice_.one_of({"CONTAINS(", "STRENDS("}), text, ", ", constant(Hole::Kind::prefix), ")"});
  }
}

std::string ShapeWriter::kind_test(const Operand& operand) {
  const std::string& x = operand.text;
  const auto is = [&] { return dice_.one_of({") = ", ") = ", ") = ", ") != "}); };
  const auto datatype = [&] { return hole(Hole::Kind::datatype, operand.domain); };
  const bool has_tags = operand.domain == Domain::text || operand.domain == Domain::any;
  if (operand.domain != Domain::node && dice_.percent(has_tags ? 55 : 8)) {
    if (dice_.percent(50)) return cat({"LANG(", x, is(), hole(Hole::Kind::language)});
    return cat({"langMatches(LANG(", x, "), ", hole(Hole::Kind::language), ")"});
  }
  if (operand.domain == Domain::node || dice_.percent(40)) {
    return cat({dice_.one_of({"isIRI(", "isLiteral(", "isBlank(", "isNumeric("}), x, ")"});
  }
  if (dice_.percent(20)) return cat({"DATATYPE(", x, ") IN (", datatype(), ", ", datatype(), ")"});
  return cat({"DATATYPE(", x, is(), datatype()});
}

std::string ShapeWriter::compared(const std::string& left, const std::string& right) {
  const std::string relation = dice_.one_of({" < ", " <= ", " > ", " >= "});
  return dice_.percent(75) ? cat({left, relation, right}) : cat({right, relation, left});
}

ShapeWriter::Operand ShapeWriter::function_on(Domain domain) {
  if (dice_.percent(20)) return {"STR(@)", Domain::text};
  if (dice_.percent(10)) {
    if (dice_.percent(40)) return {"DATATYPE(@)", Domain::node};
    return {dice_.one_of({"STRLEN(STR(@))", "xsd:integer(@)", "xsd:double(STR(@))", "IF(isIRI(@), 1, 0.5)"}),
            Domain::number};
  }
  switch (domain == Domain::any ? literal_domain() : domain) {
    case Domain::number:
      if (dice_.percent(55))
        return {cat({"(@", dice_.one_of({" + ", " - ", " * "}), hole(Hole::Kind::width), ")"}), domain};
      return {dice_.one_of({"ABS(@)", "(-@)", "FLOOR(@)", "ROUND(@)", "(@ / 2)", "(4 / @)", "(@ * @)", "xsd:double(@)",
                            "xsd:float(@)", "COALESCE(@ + 0, 0)"}),
              domain};
    case Domain::time:
      if (dice_.percent(50)) return {"SUBSTR(STR(@), 1, 10)", Domain::text};
      if (dice_.percent(40))
        return {dice_.one_of({"xsd:date(@)", "(@ + 'PT1H'^^xsd:dayTimeDuration)", "(@ - '2020-01-01'^^xsd:date)"}),
                Domain::time};
      return {dice_.one_of({"YEAR(@)", "DAY(@)", "HOURS(@)"}), Domain::number};
    case Domain::node:
      if (dice_.percent(30)) return {dice_.one_of({"IRI(STR(@))", "IRI(CONCAT(STR(@), '0'))"}), domain};
      return {dice_.one_of({"LCASE(STR(@))", "REPLACE(STR(@), '^.*/', '')", "SUBSTR(STR(@), 20, 2)"}), Domain::text};
    default:
      if (dice_.percent(15)) return {cat({"CONCAT(@, ", hole(Hole::Kind::term, Domain::text), ")"}), Domain::text};
      return {dice_.one_of({"LCASE(@)", "LCASE(@)", "UCASE(@)", "LCASE(STR(@))", "LANG(@)", "SUBSTR(@, 1, 1)",
                            "STRBEFORE(@, 'b')", "STRLANG(STR(@), 'en')", "REPLACE(@, 'b+', '')"}),
              Domain::text};
  }
}

ShapeWriter::Operand ShapeWriter::expression_of(const Operand& operand) {
  const Operand function = function_on(operand.domain);
  return {applied(function, operand.text), function.domain};
}

std::string ShapeWriter::applied(const Operand& function, const std::string& argument) {
  std::string text;
  for (const char c : function.text) text += c == '@' ? argument : std::string(1, c);
  return text;
}

}  // namespace asterism::reference
