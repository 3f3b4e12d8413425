#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace asterism {

/// The text's first characters, in quotes and safe to print.
std::string quoted_excerpt(std::string_view text, size_t most_bytes = 40);

}  // namespace asterism
