#pragma once

#include <optional>
#include <vector>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

namespace asterism::reference {

/// The functions of section 17.4.3. Nothing is an error.
std::optional<Term> string_function(Function function, const std::vector<Term>& arguments);

}  // namespace asterism::reference
