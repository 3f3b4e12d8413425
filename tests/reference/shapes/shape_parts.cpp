#include <algorithm>

#include "tests/reference/shapes/shape_writer.h"

namespace asterism::reference {

void ShapeWriter::Body::add(const Body& other) {
  text += other.text;
  for (const Operand& variable : other.variables) {
    if (std::ranges::count(variables, variable.text, &Operand::text) == 0) variables.push_back(variable);
  }
}

ShapeWriter::Body ShapeWriter::single_pattern() {
  Body body;
  const bool any_property = dice_.percent(35);
  const Domain domain = any_property ? Domain::any : dice_.percent(25) ? Domain::node : literal_domain();
  const size_t fixed = dice_.below(any_property ? 6 : 14);
  const std::string subject = fixed == 0 ? hole(Hole::Kind::term, Domain::node) : new_variable(body, Domain::node).text;
  const std::string verb = any_property ? new_variable(body, Domain::node).text : hole(Hole::Kind::property, domain);
  std::string object = subject;
  if (fixed == 1) {
    object = hole(Hole::Kind::term, any_property && dice_.percent(60) ? Domain::node : domain);
  } else if (fixed == 0 || dice_.percent(96)) {
    object = new_variable(body, domain).text;
  }
  body.text = cat({subject, " ", verb, " ", object, " . "});
  if (has_named_graphs_ && dice_.percent(15)) {
    body.text = cat({"GRAPH ", new_variable(body, Domain::node).text, " { ", body.text, "} "});
  }
  return body;
}

ShapeWriter::Body ShapeWriter::tree(const Operand& root, size_t links, size_t values) {
  Body body{.variables = {root}};
  for (size_t i = 0; i < links; ++i) {
    const Operand from = node_in(body);
    const Operand to = new_variable(body, Domain::node);
    body.text += dice_.percent(70) ? link(from, to) : link(to, from);
  }
  if (dice_.percent(20) || links + values == 0) body.text += restriction(node_in(body));
  for (size_t i = 0; i < values; ++i) {
    const Operand subject = node_in(body);
    add_value(body, subject, dice_.percent(40) ? Domain::number : literal_domain());
  }
  return body;
}

ShapeWriter::Body ShapeWriter::new_tree(size_t least_values, size_t most_values) {
  Body body;
  const Operand root = new_variable(body, Domain::node);
  const size_t links = dice_.between(0, 2);
  return tree(root, links, links == 0 ? most_values : dice_.between(least_values, most_values));
}

std::string ShapeWriter::link(const Operand& from, const Operand& to) {
  const std::string verb = dice_.percent(94) ? hole(Hole::Kind::property, Domain::node)
                                             : dice_.one_of({":r+", ":r*", ":q?", "(:q|:r)", ":r/:q"});
  return cat({from.text, " ", verb, " ", to.text, " . "});
}

ShapeWriter::Operand ShapeWriter::add_value(Body& body, const Operand& subject, Domain domain) {
  Operand value = new_variable(body, domain);
  const auto triple = [&](const std::string& object) {
    return cat({subject.text, " ", hole(Hole::Kind::property, domain), " ", object, " . "});
  };
  switch (dice_.below(30)) {
    case 0:
    case 1:
    case 2:
      if (body.text.empty()) body.text = cat({subject.text, " a :A . "});
      body.text += cat({"OPTIONAL { ", triple(value.text), "} "});
      break;
    case 3: body.text += cat({"{ ", triple(value.text), "} UNION { ", triple(value.text), "} "}); break;
    case 4: body.text += cat({subject.text, " ", new_variable(body, Domain::node).text, " ", value.text, " . "}); break;
    case 5: body.text += values_for(value); break;
    case 6: {
      // The result is often a term that the store lacks.
      const Operand stored = new_variable(body, domain);
      const Operand result = expression_of(stored);
      body.text += cat({triple(stored.text), "BIND(", result.text, " AS ", value.text, ") "});
      break;
    }
    default: body.text += triple(value.text);
  }
  return value;
}

std::string ShapeWriter::restriction(const Operand& node) {
  const auto term = [&] { return hole(Hole::Kind::term, Domain::node); };
  const auto property = [&] { return hole(Hole::Kind::property, Domain::node); };
  switch (dice_.below(6)) {
    case 0: return values_for(node);
    case 1: return cat({term(), " ", property(), " ", node.text, " . "});
    case 2:
    case 3: return cat({node.text, " ", property(), " ", term(), " . "});
    default: return cat({node.text, " a ", hole(Hole::Kind::type), " . "});
  }
}

std::string ShapeWriter::negation(const Body& body) {
  const Operand node = node_in(body);
  Body inner;
  if (dice_.percent(45)) {
    inner.text = link(node, node_in(body));
  } else if (dice_.percent(50)) {
    inner.text = restriction(node);
  } else {
    const Operand value = add_value(inner, node, literal_domain());
    inner.text += cat({"FILTER(", value_test(value), ") "});
  }
  return cat({dice_.one_of({"FILTER NOT EXISTS", "FILTER NOT EXISTS", "MINUS", "MINUS", "FILTER EXISTS"}), " { ",
              inner.text, "} "});
}

std::string ShapeWriter::values_for(const Operand& variable) {
  const auto cell = [&] { return dice_.percent(7) ? "UNDEF" : hole(Hole::Kind::cell, variable.domain); };
  return cat({"VALUES ", variable.text, " { ", several(dice_.between(1, 4), " ", cell), " } "});
}

ShapeWriter::Operand ShapeWriter::new_variable(Body& body, Domain domain) {
  const std::string initial(1, "nxtsv"[static_cast<size_t>(domain)]);
  return body.variables.emplace_back(Operand{cat({"?", initial, std::to_string(variables_++)}), domain});
}

ShapeWriter::Operand ShapeWriter::node_in(const Body& body) {
  Operands nodes = body.variables;
  std::erase_if(nodes, [](const Operand& variable) { return variable.domain != Domain::node; });
  return dice_.pick(nodes.empty() ? body.variables : nodes);
}

ShapeWriter::Operands ShapeWriter::some_of(const Operands& all, size_t least, size_t most) {
  Operands chosen = all;
  for (size_t i = 1; i < chosen.size(); ++i) std::swap(chosen[i], chosen[dice_.below(i + 1)]);
  chosen.resize(std::min(chosen.size(), dice_.between(least, most)));
  return chosen;
}

Domain ShapeWriter::literal_domain() {
  using enum Domain;
  return dice_.pick<Domain>({number, number, number, time, time, text, text, text, any});
}

std::string ShapeWriter::hole(Hole::Kind kind, Domain domain) {
  holes_.push_back({kind, domain});
  return hole_name(holes_.size() - 1);
}

}  // namespace asterism::reference
