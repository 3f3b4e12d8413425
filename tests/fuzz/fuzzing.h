#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "frontend/error.h"
#include "frontend/text/utf8.h"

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

/// The same for a text, in which the mistake has a place.
inline void require_placed_refusal(const Error& error) {
  require_refusal(error);
  require(error.location() && error.location()->line != 0, "a refusal has its place");
  require(utf8::find_invalid(error.what()) == nullptr, "a message is UTF-8");
}

/// Removes and returns the text up to the separator, or all of it.
inline std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(part.size() == text.size() ? part.size() : part.size() + 1);
  return part;
}

}  // namespace asterism::fuzzing
