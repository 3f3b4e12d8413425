#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace asterism {

/// What the directives before a statement have declared.
struct TurtleScope {
  struct NameHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::string base;
  std::unordered_map<std::string, std::string, NameHash, std::equal_to<>> prefixes;
};

}  // namespace asterism
