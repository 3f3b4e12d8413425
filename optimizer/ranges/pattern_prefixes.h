#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace asterism {

/// Every text that a regular expression matches begins with one of these.
struct PatternPrefixes {
  std::vector<std::string> prefixes{""};
  bool suffice = false;  ///< Whether it also matches every text that does.
};

/// Reads the plain characters after a leading `^`. Of any other pattern it knows only the empty prefix.
PatternPrefixes prefixes_of_pattern(std::string_view pattern, std::string_view flags);

}  // namespace asterism
