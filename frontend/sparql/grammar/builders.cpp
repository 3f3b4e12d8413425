#include "frontend/sparql/grammar/builders.h"

#include <iterator>

namespace asterism::sparql {

using namespace algebra;

Measured<Expression> make_call(const ParseState& state, Function function, Expressions arguments) {
  return {{Call{function, std::move(arguments.tree)}}, state.budget.above(arguments.depth)};
}

Measured<Expression> make_call(const ParseState& state, Function function, Measured<Expression> operand) {
  Expressions arguments;
  append(arguments, std::move(operand));
  return make_call(state, function, std::move(arguments));
}

Measured<Expression> make_connective(const ParseState& state, Function function, Expressions operands) {
  if (operands.tree.size() == 1) return {std::move(operands.tree[0]), operands.depth};
  Expressions merged{{}, operands.depth};
  merged.tree.reserve(operands.tree.size());
  for (Expression& operand : operands.tree) {
    if (Call* call = std::get_if<Call>(&operand.form); call != nullptr && call->function == function) {
      std::ranges::move(call->arguments, std::back_inserter(merged.tree));
    } else {
      merged.tree.push_back(std::move(operand));
    }
  }
  return make_call(state, function, std::move(merged));
}

Measured<Pattern> make_join(const ParseState& state, Patterns parts) {
  std::erase_if(parts.tree, [](const Pattern& part) {
    const Basic* const basic = std::get_if<Basic>(&part.form);
    return basic != nullptr && basic->triples.empty() && basic->paths.empty();
  });
  if (parts.tree.empty()) return {};
  if (parts.tree.size() == 1) return {std::move(parts.tree[0]), parts.depth};
  Join join;
  for (Pattern& part : parts.tree) {
    if (Join* inner = std::get_if<Join>(&part.form)) {
      std::ranges::move(inner->parts, std::back_inserter(join.parts));
    } else {
      join.parts.push_back(std::move(part));
    }
  }
  return {{std::move(join)}, state.budget.above(parts.depth)};
}

Measured<Pattern> make_filter(const ParseState& state, Measured<Pattern> input, Expressions conditions) {
  if (conditions.tree.empty()) return input;
  Measured<Expression> condition = make_connective(state, Function::logical_and, std::move(conditions));
  const uint32_t depth = state.budget.above(std::max(input.depth, condition.depth));
  return {{Filter{std::move(input.tree), std::move(condition.tree)}}, depth};
}

Measured<Pattern> make_extend(const ParseState& state, Measured<Pattern> input, Variable variable,
                              Measured<Expression> value) {
  const uint32_t depth = state.budget.above(std::max(input.depth, value.depth));
  return {{Extend{std::move(input.tree), variable, std::move(value.tree)}}, depth};
}

}  // namespace asterism::sparql
