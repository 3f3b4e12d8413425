#include "runtime/memory.h"

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism {

void MemoryLease::grow(uint64_t bytes) {
  if (budget_.used_.fetch_add(bytes) + bytes > budget_.limit_) {
    budget_.used_ -= bytes;
    throw Error(ErrorKind::limit, fmt::format("the memory limit of {:.0f} MiB was reached in {}",
                                              static_cast<double>(budget_.limit_) / (1 << 20), holder_));
  }
  held_ += bytes;
}

void MemoryLease::shrink(uint64_t bytes) {
  held_ -= bytes;
  budget_.used_ -= bytes;
}

}  // namespace asterism
