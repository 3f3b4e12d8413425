#pragma once

#include <cstdint>
#include <string>

#include <fmt/core.h>

namespace asterism {

/// A limit of memory or disk, as an error names it.
inline std::string size_text(uint64_t bytes) {
  const double mebibytes = static_cast<double>(bytes) / (1 << 20);
  return mebibytes < 10 ? fmt::format("{} bytes", bytes) : fmt::format("{:.0f} MiB", mebibytes);
}

}  // namespace asterism
