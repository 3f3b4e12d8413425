#pragma once

#include "optimizer/logical/logical.h"

// Short ways to make the small plans that translations are put together from.
namespace asterism {

inline LogicalRef no_rows() { return make_logical(logical::Table{ConstantRows{}}); }

inline LogicalRef matching(TriplePattern triple) {
  return make_logical(logical::Conjunction{.triples = {std::move(triple)}});
}

inline LogicalRef rows_where(const LogicalRef& input, std::vector<Expr> conditions) {
  return make_logical(logical::Conjunction{.parts = {input}, .filters = std::move(conditions)});
}

inline LogicalRef distinct_rows(const LogicalRef& input, const VariableSet& columns) {
  return make_logical(logical::Select{.input = input, .projection = columns, .distinct = true});
}

inline LogicalRef union_of(std::vector<LogicalRef> parts) {
  if (parts.size() <= 1) return parts.empty() ? no_rows() : parts.front();
  return make_logical(logical::Union{std::move(parts)});
}

/// The rows in which the slot can have the value, with its variable bound to that.
inline LogicalRef with_value(const LogicalRef& input, const Slot& slot, const Slot& value) {
  if (const Variable* variable = variable_of(slot))
    return make_logical(logical::Extend{input, *variable, to_expression(value)});
  return rows_where(input, {call(Function::same_term, {to_expression(slot), to_expression(value)})});
}

}  // namespace asterism
