#pragma once

#include <span>

#include "frontend/sparql/function.h"

namespace asterism {

/// Their names have the usual prefixes: `xsd:`, `fn:`, `math:` and `afn:`. A function's first name is printed.
std::span<const BuiltIn> functions_with_iris();

}  // namespace asterism
