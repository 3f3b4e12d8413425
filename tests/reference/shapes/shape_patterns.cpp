#include <utility>

#include "tests/reference/shapes/shape_writer.h"

namespace asterism::reference {

ShapeWriter::Body ShapeWriter::joined_by(bool is_equality) {
  const Domain domain =
      dice_.percent(is_equality ? 10 : 45) ? (is_equality ? Domain::node : Domain::number) : literal_domain();
  Body left, right;
  const Operand left_node = new_variable(left, Domain::node);
  const Operand right_node = new_variable(right, Domain::node);
  const auto term = [&] {
    const Operand first = add_value(left, left_node, domain);
    const Operand second = add_value(right, right_node, dice_.percent(90) ? domain : literal_domain());
    return is_equality ? equality(first, second) : inequality(first, second);
  };
  std::string test = term();
  if (dice_.percent(12)) test += cat({dice_.one_of({" && ", " && ", " && ", " || "}), term()});
  if (dice_.percent(15)) test += cat({" && ", left_node.text, " != ", right_node.text});
  if (dice_.percent(12)) test += cat({" && ", condition((dice_.percent(50) ? left : right).variables, 0)});
  if (dice_.percent(20)) {
    const Operand shared = new_variable(left, Domain::node);
    left.text += link(left_node, shared);
    right.text += link(right_node, shared);
  }
  if (dice_.percent(15)) left.text += restriction(left_node);
  if (dice_.percent(15)) right.text += restriction(right_node);

  const std::string filter = cat({"FILTER(", test, ") "});
  switch (dice_.below(10)) {
    case 0:
    case 1: right.text = cat({"OPTIONAL { ", right.text, filter, "} "}); break;
    case 2: right = {cat({"FILTER EXISTS { ", right.text, filter, "} "})}; break;
    case 3: right = {cat({"FILTER NOT EXISTS { ", right.text, filter, "} "})}; break;
    case 4: right.text = cat({"{ ", right.text, "} ", filter}); break;
    default: right.text += filter;
  }
  left.add(right);
  return left;
}

ShapeWriter::Body ShapeWriter::sought() {
  Body body = single_pattern();
  const Operands tested =
      dice_.percent(60) ? Operands{dice_.percent(70) ? body.variables.back() : node_in(body)} : body.variables;
  const std::string filters =
      several(dice_.percent(85) ? 1 : 2, "", [&] { return cat({"FILTER(", condition(tested, 2), ") "}); });
  if (dice_.percent(60)) return {body.text + filters, body.variables};
  const Operand node = node_in(body);
  Body other = tree(node, dice_.below(2), 0);
  switch (dice_.below(7)) {
    case 0: body.text = cat({"OPTIONAL { ", body.text, filters, "} "}); break;
    case 1: body.text = cat({"OPTIONAL { ", body.text, "} ", filters}); break;
    case 2:
      body = {cat({dice_.one_of({"FILTER EXISTS", "FILTER NOT EXISTS", "MINUS"}), " { ", body.text, filters, "} "})};
      break;
    default: body.text += filters;
  }
  other.add(body);
  return other;
}

ShapeWriter::Body ShapeWriter::computed() {
  Body body = new_tree(1, 2);
  const Operand root = body.variables[0];
  for (size_t count = dice_.between(1, 3); count > 0; --count) {
    Operand value = expression_of(dice_.pick(body.variables));
    if (dice_.percent(20)) value = expression_of(value);
    if (dice_.percent(12)) value = {cat({"(", condition(body.variables, 1), ")"}), Domain::any};
    if (dice_.percent(10)) value.text = cat({"COALESCE(", value.text, ", ", dice_.pick(body.variables).text, ")"});
    const Operand earlier = dice_.pick(body.variables);
    const Operand result = new_variable(body, value.domain);
    body.text += cat({"BIND(", value.text, " AS ", result.text, ") "});
    switch (dice_.below(9)) {
      case 0: body.text += cat({"FILTER(", condition({result}, 1), ") "}); break;
      case 1: body.text += cat({"FILTER(", compared(result.text, expression_of(earlier).text), ") "}); break;
      case 2: body.text += cat({"FILTER(", dice_.one_of({"", "!"}), "BOUND(", result.text, ")) "}); break;
      case 3: body.add(tree(node_in(body), 1, 0)); break;
      case 4:
      case 5: {
        // Where the expression fails, this pattern binds its variable.
        const std::string triple = cat({dice_.percent(50) ? root.text : new_variable(body, Domain::node).text, " ",
                                        hole(Hole::Kind::property, result.domain), " ", result.text, " . "});
        body.text += dice_.percent(70) ? triple : cat({dice_.one_of({"OPTIONAL", "MINUS"}), " { ", triple, "} "});
        break;
      }
      default: break;
    }
  }
  if (dice_.percent(80)) return body;
  Body outer = tree(root, 1, 0);
  outer.add({cat({dice_.one_of({"OPTIONAL { ", "{ "}), body.text, "} "}), body.variables});
  return outer;
}

ShapeWriter::Body ShapeWriter::multiplied() {
  Body body = new_tree(1, 2);
  if (dice_.percent(35)) {
    // This part is linked to the rest by a negation at most.
    Body apart;
    const Operand node = new_variable(apart, Domain::node);
    apart = tree(node, 0, dice_.below(2));
    if (dice_.percent(30)) apart = {cat({"{ SELECT DISTINCT ", node.text, " { ", apart.text, "} } "}), {node}};
    if (dice_.percent(60)) apart.text += cat({"FILTER NOT EXISTS { ", link(node_in(body), node), "} "});
    body.add(apart);
  }
  if (dice_.percent(15)) {
    const Body optional = tree(node_in(body), 1, 0);
    body.add({cat({"OPTIONAL { ", optional.text, "} "}), optional.variables});
  }
  if (dice_.percent(30)) body.text += negation(body);
  if (dice_.percent(20)) body.text += cat({"FILTER(", condition(body.variables, 1), ") "});
  return body;
}

ShapeWriter::Body ShapeWriter::with_subquery() {
  Body inner = new_tree(0, 1);
  const Operand root = inner.variables[0];
  if (dice_.percent(25)) {
    const Body optional = tree(node_in(inner), 1, 0);
    inner.add({cat({"OPTIONAL { ", optional.text, restriction(optional.variables.back()), "} "}), optional.variables});
  }
  if (dice_.percent(12)) inner.text += negation(inner);
  if (dice_.percent(8)) inner.text = cat({"{ ", inner.text, "} UNION { ", restriction(root), "} "});

  // Only the outermost WHERE may have a dataset.
  const std::string dataset = std::exchange(dataset_, "");
  Body subquery{.variables = some_of(inner.variables, dice_.percent(90) ? 1 : 0, 2)};
  if (subquery.variables.empty() || dice_.percent(60)) {
    subquery.text = grouped(inner, std::exchange(subquery.variables, {}), inner.variables, subquery);
  } else {
    subquery.text = cat({"SELECT DISTINCT ", names_of(subquery.variables), where(inner)});
  }
  if (dice_.percent(12)) subquery.text += order_and_slice(subquery.variables, subquery.variables);
  dataset_ = dataset;

  // A variable that the subquery does not project is another variable outside it.
  Body outer{.variables = some_of(dice_.percent(90) ? subquery.variables : inner.variables, 1, dice_.between(1, 2))};
  for (const Operand& shared : Operands(outer.variables)) {
    Body part;
    if (dice_.percent(30)) {
      part.text = values_for(shared);
    } else if (shared.domain == Domain::node) {
      part.text = restriction(shared);
    } else {
      const Operand subject = new_variable(part, Domain::node);
      part.text = cat({restriction(subject), subject.text, " ", hole(Hole::Kind::property, shared.domain), " ",
                       shared.text, " . "});
    }
    if (dice_.percent(12)) part.text = cat({"{ ", part.text, "} UNION { } "});
    outer.add(part);
  }
  const std::string joint = dice_.one_of({"", "", "", "", "", "OPTIONAL", "OPTIONAL", "MINUS", "FILTER EXISTS"});
  subquery.text = cat({joint, " { ", subquery.text, " } "});
  if (joint == "MINUS" || joint.starts_with("FILTER")) subquery.variables.clear();
  if (joint.empty() && dice_.percent(30)) std::swap(outer, subquery);
  outer.add(subquery);
  if (dice_.percent(15)) outer.text += cat({"FILTER(", condition(outer.variables, 0), ") "});
  return outer;
}

ShapeWriter::Body ShapeWriter::cyclic() {
  // Each pair of digits is an edge between two of the nodes.
  const std::string edges = dice_.one_of({"01 12 20",       "01 12 02",       "01 12 02",          "01 12 23 30",
                                          "01 02 13 23",    "01 02 13 23 04", "01 02 13 23 34",    "01 02 03 14 24 34",
                                          "01 02 12 13 23", "01 02 12 13 23", "01 02 03 12 13 23", "01 02 03 12 13 23",
                                          "01 12 23 34 40", "01 12 20 23",    "01 12 20 03 34 40", "01 10",
                                          "01 01 12 20",    "01 11 12 20",    "01 12 23",          "01 12 23 34",
                                          "01 02 03",       "01 02 23 24"});
  Body body;
  const bool one_property = dice_.percent(40);
  const std::string property = hole(Hole::Kind::property, Domain::node);
  const size_t fixed = dice_.below(25);
  Operands nodes;
  for (size_t at = 0; at < edges.size(); at += 3) {
    size_t from = edges[at] - '0';
    size_t to = edges[at + 1] - '0';
    while (nodes.size() <= std::max(from, to)) {
      nodes.push_back(nodes.size() == fixed ? Operand{hole(Hole::Kind::term, Domain::node)}
                                            : new_variable(body, Domain::node));
    }
    if (dice_.percent(15)) std::swap(from, to);
    if (one_property || dice_.percent(4)) {
      const std::string verb = one_property ? property : new_variable(body, Domain::node).text;
      body.text += cat({nodes[from].text, " ", verb, " ", nodes[to].text, " . "});
    } else {
      body.text += link(nodes[from], nodes[to]);
    }
  }
  if (dice_.percent(25)) body.text += restriction(node_in(body));
  if (dice_.percent(20)) {
    const char* const form = dice_.percent(50) ? "@" : "STR(@)";
    body.text += cat({"FILTER(", applied({form}, node_in(body).text), form[0] == '@' ? " != " : " < ",
                      applied({form}, node_in(body).text), ") "});
  }
  if (dice_.percent(10)) body.text += cat({"FILTER(", condition(body.variables, 0), ") "});
  if (dice_.percent(10)) body.text += negation(body);
  if (dice_.percent(15)) {
    const Operand subject = node_in(body);
    add_value(body, subject, literal_domain());
  }
  if (dice_.percent(88)) return body;
  Body outer = tree(node_in(body), 0, 0);
  if (dice_.percent(50)) body.variables.clear();
  outer.add({cat({body.variables.empty() ? "FILTER EXISTS { " : "OPTIONAL { ", body.text, "} "}), body.variables});
  return outer;
}

}  // namespace asterism::reference
