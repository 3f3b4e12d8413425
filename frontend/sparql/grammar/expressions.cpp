#include <initializer_list>
#include <utility>

#include "frontend/sparql/grammar/builders.h"
#include "frontend/sparql/grammar/productions.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

/// Takes the current token if it is the symbol of one of the operators.
std::optional<Function> accept_operator(ParseState& state, std::initializer_list<Function> operators) {
  if (!state.tokens.at(TokenKind::symbol)) return std::nullopt;
  for (const Function function : operators) {
    if (state.tokens.accept(function_name(function))) return function;
  }
  return std::nullopt;
}

Measured<Expression> make_binary(const ParseState& state, Function function, Measured<Expression>&& left,
                                 Measured<Expression>&& right) {
  Expressions operands;
  operands.tree.reserve(2);
  append(operands, std::move(left));
  append(operands, std::move(right));
  return make_call(state, function, std::move(operands));
}

Measured<Expression> primary_expression(ParseState& state) {
  if (state.tokens.at(TokenKind::variable)) return {{var(state)}};
  if (state.tokens.at("(")) return bracketted_expression(state);
  if (state.tokens.current().is_iri()) return iri_or_function(state);
  if (at_literal(state)) return {{literal(state)}};
  if (state.tokens.at(TokenKind::word)) return built_in_call(state);
  state.tokens.fail_expected("an expression");
}

Measured<Expression> unary_expression(ParseState& state) {
  const auto function = accept_operator(state, {Function::logical_not, Function::unary_plus, Function::unary_minus});
  return function ? make_call(state, *function, primary_expression(state)) : primary_expression(state);
}

/// From after its first operand.
Measured<Expression> multiplicative_expression(ParseState& state, Measured<Expression> left) {
  while (const auto function = accept_operator(state, {Function::multiply, Function::divide})) {
    left = make_binary(state, *function, std::move(left), unary_expression(state));
  }
  return left;
}

Measured<Expression> additive_expression(ParseState& state) {
  Measured<Expression> left = multiplicative_expression(state, unary_expression(state));
  while (true) {
    std::optional<Function> function = accept_operator(state, {Function::add, Function::subtract});
    Measured<Expression> operand;
    if (function) {
      operand = unary_expression(state);
    } else if (state.tokens.current().is_signed_number()) {
      // In `?x -1` the operator has become a part of the number's token.
      Term number = literal(state);
      function = number.text[0] == '+' ? Function::add : Function::subtract;
      number.text.erase(0, 1);
      operand.tree.form = std::move(number);
    } else {
      return left;
    }
    left = make_binary(state, *function, std::move(left), multiplicative_expression(state, std::move(operand)));
  }
}

Measured<Expression> membership(ParseState& state, Measured<Expression>&& needle) {
  const Function function = state.tokens.accept("NOT") ? Function::not_in : Function::in;
  state.tokens.expect("IN");
  Expressions arguments = expression_list(state);
  arguments.tree.insert(arguments.tree.begin(), std::move(needle.tree));
  arguments.depth = std::max(arguments.depth, needle.depth);
  return make_call(state, function, std::move(arguments));
}

Measured<Expression> relational_expression(ParseState& state) {
  Measured<Expression> left = additive_expression(state);
  if (state.tokens.at("IN") || state.tokens.at("NOT")) return membership(state, std::move(left));
  const auto function = accept_operator(state, {Function::equal, Function::not_equal, Function::less,
                                                Function::less_equal, Function::greater, Function::greater_equal});
  if (!function) return left;
  return make_binary(state, *function, std::move(left), additive_expression(state));
}

Measured<Expression> connective(ParseState& state, Function function,
                                Measured<Expression> (*parse_operand)(ParseState&)) {
  Measured<Expression> first = parse_operand(state);
  if (!state.tokens.at(function_name(function))) return first;
  Expressions operands;
  append(operands, std::move(first));
  while (state.tokens.accept(function_name(function))) append(operands, parse_operand(state));
  return make_connective(state, function, std::move(operands));
}

Measured<Expression> conditional_and_expression(ParseState& state) {
  return connective(state, Function::logical_and, relational_expression);
}

}  // namespace

Measured<Expression> expression(ParseState& state) {
  return connective(state, Function::logical_or, conditional_and_expression);
}

Measured<Expression> bracketted_expression(ParseState& state) {
  state.tokens.expect("(");
  Measured<Expression> inner = expression(state);
  state.tokens.expect(")");
  return inner;
}

bool at_constraint(const ParseState& state) {
  return state.tokens.at("(") || state.tokens.current().is_iri() || at_built_in_call(state);
}

Measured<Expression> constraint(ParseState& state) {
  if (!at_constraint(state)) state.tokens.fail_expected("an expression in parentheses, or a function call");
  if (state.tokens.at("(")) return bracketted_expression(state);
  return state.tokens.at(TokenKind::word) ? built_in_call(state) : function_call(state);
}

Expressions expression_list(ParseState& state) {
  Expressions list;
  state.tokens.expect("(");
  if (state.tokens.accept(")")) return list;
  if (state.tokens.at("DISTINCT")) {
    state.source.fail(state.tokens.place(),
                      "DISTINCT belongs in an aggregate, and custom aggregates are not supported");
  }
  do append(list, expression(state));
  while (state.tokens.accept(","));
  if (!state.tokens.accept(")")) state.tokens.fail_expected("',' or ')'");
  return list;
}

}  // namespace asterism::sparql
