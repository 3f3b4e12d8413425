#pragma once

#include <cstddef>
#include <string_view>

namespace asterism::sparql {

/// The size of the longest keyword with which the text begins, or 0.
size_t leading_keyword(std::string_view text);

}  // namespace asterism::sparql
