#include "tests/reference/shapes/shape_writer.h"

#include <utility>

namespace asterism::reference {

Shape ShapeWriter::write(Aim aim) {
  if (has_named_graphs_ && dice_.percent(20)) dataset_ = "FROM :g0 FROM :g1 FROM NAMED :g0 FROM NAMED :g1 ";
  const auto in_some_graph = [&](Body body) {
    if (!has_named_graphs_ || dice_.percent(65)) return body;
    const std::string name = dice_.percent(60) ? new_variable(body, Domain::node).text : hole(Hole::Kind::graph);
    return Body{cat({"GRAPH ", name, " { ", body.text, "} "}), body.variables};
  };
  const auto mostly_one_pattern = [&](size_t chance) {
    return in_some_graph(dice_.percent(chance) ? single_pattern() : dice_.percent(50) ? sought() : multiplied());
  };
  std::string text;
  switch (aim) {
    case Aim::value_join: text = any_form(in_some_graph(joined_by(true))); break;
    case Aim::band_join: text = any_form(in_some_graph(joined_by(false))); break;
    case Aim::seek: text = any_form(in_some_graph(sought())); break;
    case Aim::expression: text = any_form(in_some_graph(computed())); break;
    case Aim::aggregation: text = dice_.percent(40) ? measured() : grouped(in_some_graph(multiplied())); break;
    case Aim::subquery: text = any_form(in_some_graph(with_subquery())); break;
    case Aim::order: text = ordered(mostly_one_pattern(45)); break;
    case Aim::index_order: {
      const Body body = mostly_one_pattern(75);
      text = dice_.percent(35) ? listed(body, "DISTINCT ") : grouped(body);
      break;
    }
    case Aim::cycle: text = any_form(in_some_graph(cyclic())); break;
  }
  return {std::move(text), std::move(holes_)};
}

std::string ShapeWriter::any_form(const Body& body) {
  switch (dice_.below(20)) {
    case 0: return "ASK " + where(body);
    case 1:
    case 2: return listed(body, "DISTINCT ");
    case 3:
    case 4: return ordered(body);
    case 5:
    case 6:
    case 7: return grouped(body);
    case 8:
    case 9:
    case 10:
    case 11: return "SELECT (COUNT(*) AS ?count) " + where(body);
    case 12:
    case 13: return listed(body, "");
    default: return cat({"SELECT ", names_of(body.variables), where(body)});
  }
}

std::string ShapeWriter::listed(const Body& body, const char* modifier) {
  return cat({"SELECT ", modifier, names_of(some_of(body.variables, 1, 2)), where(body)});
}

std::string ShapeWriter::ordered(const Body& body) {
  // Which rows a slice takes without an order is open, but not how many.
  if (dice_.percent(8)) {
    return cat({"SELECT ?never ", where(body), " OFFSET ", hole(Hole::Kind::count), dice_.one_of({"", " LIMIT 30"})});
  }
  const Operands projected = some_of(body.variables, 1, 4);
  const bool distinct = dice_.percent(20);
  return cat({distinct ? "SELECT DISTINCT " : "SELECT ", names_of(projected), where(body),
              order_and_slice(distinct || dice_.percent(70) ? projected : body.variables, projected)});
}

std::string ShapeWriter::order_and_slice(const Operands& sortable, const Operands& projected) {
  Operands keys = some_of(sortable, 1, 2);
  if (dice_.percent(12)) keys[0] = expression_of(keys[0]);
  if (dice_.percent(70)) keys.insert(keys.end(), projected.begin(), projected.end());
  const size_t descending = dice_.pick<size_t>({0, 50, 50, 100});
  std::string text = " ORDER BY";
  for (const Operand& key : keys) text += cat({dice_.percent(descending) ? " DESC(" : " ASC(", key.text, ")"});
  if (dice_.percent(90)) text += " LIMIT " + hole(Hole::Kind::count);
  if (dice_.percent(35)) text += " OFFSET " + hole(Hole::Kind::count);
  return text;
}

std::string ShapeWriter::grouped(const Body& body) {
  Body result;
  const std::string text = grouped(body, some_of(body.variables, 0, 2), body.variables, result);
  return dice_.percent(12) ? text + order_and_slice(result.variables, result.variables) : text;
}

std::string ShapeWriter::grouped(const Body& body, const Operands& keys, const Operands& arguments, Body& result) {
  std::string clauses = keys.empty() ? "" : " GROUP BY";
  for (const Operand& key : keys) {
    if (dice_.percent(12)) {
      const Operand value = expression_of(key);
      clauses += cat({" (", value.text, " AS ", new_variable(result, value.domain).text, ")"});
    } else {
      clauses += " " + key.text;
      if (dice_.percent(92)) result.variables.push_back(key);
    }
  }
  std::string head = names_of(result.variables);
  for (size_t count = dice_.pick<size_t>({head.empty() ? 1U : 0U, 1, 1, 1, 1, 1, 2, 2, 3}); count > 0; --count) {
    const Operand value = aggregate(arguments);
    head += cat({"(", value.text, " AS ", new_variable(result, value.domain).text, ") "});
  }
  if (dice_.percent(10)) clauses += cat({" HAVING (", value_test(aggregate(arguments)), ")"});
  return cat({"SELECT ", head, where(body), clauses});
}

std::string ShapeWriter::measured() {
  Body facts;
  const Operand subject = new_variable(facts, Domain::node);
  const Operand shared = dice_.percent(50) ? subject : new_variable(facts, Domain::node);
  if (shared.text != subject.text) facts.text = link(subject, shared);
  const Operand measure = add_value(facts, subject, dice_.percent(85) ? Domain::number : literal_domain());

  const size_t links = dice_.between(1, 2);
  Body dimensions = tree(shared, links, dice_.below(2));
  if (dice_.percent(25)) dimensions.text += negation(dimensions);
  facts.add(dimensions);
  Body result;
  return grouped(facts, some_of(dimensions.variables, 0, 2), {measure}, result);
}

ShapeWriter::Operand ShapeWriter::aggregate(const Operands& variables) {
  const std::string distinct = dice_.percent(25) ? "DISTINCT " : "";
  Operands numbers = variables;
  std::erase_if(numbers, [](const Operand& variable) { return variable.domain != Domain::number; });
  const size_t choice = dice_.below(numbers.empty() ? 7 : 14);
  Operand argument = dice_.pick(choice >= 7 && dice_.percent(95) ? numbers : variables);
  if (dice_.percent(15)) argument = expression_of(argument);
  switch (choice) {
    case 0:
    case 1: return {cat({"COUNT(", distinct, "*)"}), Domain::number};
    case 2: return {cat({"COUNT(", argument.text, ")"}), Domain::number};
    case 3:
    case 4: return {cat({"COUNT(DISTINCT ", argument.text, ")"}), Domain::number};
    case 5:
    case 6: return {cat({dice_.one_of({"MIN(", "MAX("}), distinct, argument.text, ")"}), argument.domain};
    case 7: return {cat({"SUM(", distinct, argument.text, " * ", dice_.pick(numbers).text, ")"}), Domain::number};
    case 8:
    case 9:
    case 10:
      // A mean of floating-point numbers needs no rounding to decimal digits, so it has one right answer more often.
      return {cat({"AVG(", distinct, "xsd:double(", argument.text, "))"}), Domain::number};
    default: return {cat({dice_.one_of({"SUM(", "SUM(", "AVG("}), distinct, argument.text, ")"}), Domain::number};
  }
}

std::string ShapeWriter::where(const Body& body) { return cat({dataset_, "{ ", body.text, "}"}); }

std::string ShapeWriter::names_of(const Operands& variables) {
  std::string names;
  for (const Operand& variable : variables) names += variable.text + " ";
  return names;
}

}  // namespace asterism::reference
