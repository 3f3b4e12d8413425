#pragma once

#include <string>
#include <vector>

#include "tests/reference/shapes/aim.h"
#include "tests/reference/shapes/shape.h"

namespace asterism::reference {

/// Writes one random shape over the vocabulary of dense datasets.
class ShapeWriter {
 public:
  ShapeWriter(Dice& dice, bool has_named_graphs) : dice_(dice), has_named_graphs_(has_named_graphs) {}

  Shape write(Aim aim);

 private:
  /// A variable or an expression.
  struct Operand {
    std::string text;
    Domain domain = Domain::node;
  };
  using Operands = std::vector<Operand>;

  /// The inside of a group, and the variables that it binds.
  struct Body {
    std::string text;
    Operands variables;

    void add(const Body& other);
  };

  // shape_patterns.cpp has a function for each aim,
  Body joined_by(bool is_equality);
  Body sought();
  Body computed();
  Body multiplied();
  Body with_subquery();
  Body cyclic();
  // and shape_parts.cpp the parts that they share.
  Body single_pattern();
  Body tree(const Operand& root, size_t links, size_t values);
  /// Its first variable is its root.
  Body new_tree(size_t least_values, size_t most_values);
  std::string link(const Operand& from, const Operand& to);
  Operand add_value(Body& body, const Operand& subject, Domain domain);
  std::string restriction(const Operand& node);
  std::string negation(const Body& body);
  std::string values_for(const Operand& variable);
  Operand new_variable(Body& body, Domain domain);
  Operand node_in(const Body& body);
  Operands some_of(const Operands& all, size_t least, size_t most);
  Domain literal_domain();
  std::string hole(Hole::Kind kind, Domain domain = Domain::any);

  // shape_conditions.cpp
  std::string equality(const Operand& left, const Operand& right);
  std::string inequality(const Operand& left, const Operand& right);
  std::string band(const std::string& x, const std::string& y);
  std::string condition(const Operands& variables, int depth);
  std::string value_test(const Operand& operand);
  std::string text_test(const Operand& operand);
  std::string kind_test(const Operand& operand);
  std::string compared(const std::string& left, const std::string& right);
  /// A function with `@` in the place of its argument.
  Operand function_on(Domain domain);
  Operand expression_of(const Operand& operand);
  static std::string applied(const Operand& function, const std::string& argument);

  // shape_writer.cpp
  std::string any_form(const Body& body);
  std::string listed(const Body& body, const char* modifier);
  std::string ordered(const Body& body);
  std::string grouped(const Body& body, const Operands& keys, const Operands& arguments, Body& result);
  std::string grouped(const Body& body);
  /// All aggregates read one branch of a join, and all keys are in another.
  std::string measured();
  Operand aggregate(const Operands& variables);
  std::string where(const Body& body);
  std::string order_and_slice(const Operands& sortable, const Operands& projected);
  static std::string names_of(const Operands& variables);

  Dice& dice_;
  bool has_named_graphs_;
  std::vector<Hole> holes_;
  size_t variables_ = 0;
  std::string dataset_;  ///< The FROM clauses, until the outermost WHERE takes them.
};

}  // namespace asterism::reference
