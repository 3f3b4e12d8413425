#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "frontend/error.h"

namespace asterism::fuzzing {

inline std::string_view as_text(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

/// Ends the run with a finding unless the rule holds.
inline void require(bool holds, const char* rule) {
  if (holds) return;
  std::fprintf(stderr, "broken rule: %s\n", rule);
  std::abort();
}

/// Bad input may be refused, but only as bad or as too large.
inline void require_refusal(const Error& error) {
  require(error.kind() == ErrorKind::bad_input || error.kind() == ErrorKind::limit, error.what());
  require(!error.describe().empty(), "a refusal names its cause");
}

/// Removes and returns the text up to the separator, or all of it.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(part.size() == text.size() ? part.size() : part.size() + 1);
  return part;
}

}  // namespace asterism::fuzzing
