#pragma once

#include <string>
#include <utility>
#include <vector>

#include "frontend/term.h"

namespace asterism {

/// Variables, by their names without the `?`, and the terms that take their place.
using Parameters = std::vector<std::pair<std::string, Term>>;

}  // namespace asterism
