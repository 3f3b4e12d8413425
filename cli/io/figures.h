#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// Numbers for people.
namespace asterism::cli {

/// As in "1,234,567".
std::string grouped(uint64_t number);

/// As in "1 triple" and "2 triples".
std::string counted(uint64_t number, std::string_view noun);

/// As in "1.5 MiB".
std::string byte_size(uint64_t bytes);

}  // namespace asterism::cli
