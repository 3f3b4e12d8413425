#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "runtime/functions/call_result.h"

namespace asterism::functions {

/// Two lower-case digits for each byte.
inline void append_hexadecimal(CallResult& result, std::span<const std::byte> bytes) {
  std::string& text = result.with_room(bytes.size() * 2);
  const size_t start = text.size();
  text.resize(start + bytes.size() * 2);
  char* out = text.data() + start;
  for (const std::byte byte : bytes) {
    *out++ = "0123456789abcdef"[std::to_integer<unsigned>(byte) >> 4];
    *out++ = "0123456789abcdef"[std::to_integer<unsigned>(byte) & 15];
  }
}

}  // namespace asterism::functions
