#pragma once

#include <optional>
#include <vector>

#include "tests/reference/evaluation.h"

namespace asterism::reference {

/// Section 17.2.2. Nothing is an error, in the argument too.
std::optional<bool> effective_boolean_value(const std::optional<Term>& term);

/// A function or an operator that needs the values of all its arguments. Nothing is an error.
/// Throws OutOfReach for the hashes and for the functions that make a new value at each call or run.
std::optional<Term> apply_function(Function function, const std::vector<Term>& arguments, Evaluation& run);

}  // namespace asterism::reference
