#pragma once

#include <string>
#include <vector>

#include "frontend/sparql/algebra.h"

// Each list is sorted and has no repeats.
namespace asterism {

inline const std::string& variable_name(Variable variable, const Query& query) {
  return query.variable_names[static_cast<size_t>(variable)];
}

/// Whether the variable stands for a blank node or was added by the translation, so that no query can name it.
inline bool is_hidden(Variable variable, const Query& query) {
  return variable_name(variable, query).starts_with("_:");
}

/// The variables that a solution of the pattern may bind (section 18.2.1), hidden ones included.
std::vector<Variable> in_scope_variables(const algebra::Pattern& pattern);

/// Every variable that occurs anywhere inside: in EXISTS, on the right of MINUS and in subqueries too.
std::vector<Variable> mentioned_variables(const algebra::Pattern& pattern);
std::vector<Variable> mentioned_variables(const algebra::Expression& expression);

}  // namespace asterism
