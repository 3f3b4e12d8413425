#include "runtime/memory.h"

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism {

bool MemoryBudget::take(uint64_t bytes) {
  const uint64_t used = used_.fetch_add(bytes) + bytes;
  if (used > limit_ || (whole_ != nullptr && !whole_->take(bytes))) {
    used_ -= bytes;
    return false;
  }
  for (uint64_t peak = peak_; peak < used && !peak_.compare_exchange_weak(peak, used);) {
  }
  return true;
}

void MemoryBudget::give_back(uint64_t bytes) {
  used_ -= bytes;
  if (whole_ != nullptr) whole_->give_back(bytes);
}

void MemoryLease::grow(uint64_t bytes) {
  if (!budget_.take(bytes)) {
    const double mebibytes = static_cast<double>(budget_.limit_) / (1 << 20);
    const std::string limit =
        mebibytes < 10 ? fmt::format("{} bytes", budget_.limit_) : fmt::format("{:.0f} MiB", mebibytes);
    throw Error(ErrorKind::limit, fmt::format("the memory limit of {} was reached in {}", limit, holder_));
  }
  held_ += bytes;
}

void MemoryLease::shrink(uint64_t bytes) {
  held_ -= bytes;
  budget_.give_back(bytes);
}

}  // namespace asterism
