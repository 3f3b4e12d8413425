#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace asterism::functions {

// Each of these says why REGEX or REPLACE is an expression error whatever its text is, or gives nothing. What is not
// supported or passes a limit is no such fault, as it ends the query with its own message.

std::optional<std::string> fault_of_flags(std::string_view flags);
/// For these two the flags have no fault.
std::optional<std::string> fault_of_pattern(std::string_view pattern, std::string_view flags, bool replaces);
std::optional<std::string> fault_of_replacement(std::string_view replacement, std::string_view flags);

}  // namespace asterism::functions
