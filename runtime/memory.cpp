#include "runtime/memory.h"

#include <algorithm>

#include <fmt/core.h>

#include "frontend/error.h"
#include "runtime/spill/size_text.h"
#include "runtime/spill/spill_file.h"

namespace asterism {

MemoryBudget::MemoryBudget(uint64_t limit, SpillSpace* spill_space) : limit_(limit), spill_space_(spill_space) {}

MemoryBudget::MemoryBudget(MemoryBudget* whole)
    : limit_(whole->limit_), whole_(whole), spill_space_(whole->spill_space_) {
  if (spill_space_ != nullptr && !spill_space_->is_off()) spill_file_ = std::make_unique<SpillFile>(*spill_space_);
}

MemoryBudget::~MemoryBudget() = default;

uint64_t MemoryBudget::spilled() const { return spill_file_ ? spill_file_->size() : 0; }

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
    const bool lacks_disk = budget_.spill_file_ && !has_a_disk();
    throw Error::shortage(
        fmt::format("the memory limit of {} was reached in {}{}", size_text(budget_.limit_), holder_,
                    lacks_disk ? ", and no temporary folder is on a disk; name one with --spill-dir" : ""));
  }
  held_ += bytes;
}

bool MemoryLease::grow_up_to(FillMark mark, uint64_t bytes) {
  if (is_short_of(bytes, mark)) return false;
  if (budget_.take(bytes)) {
    held_ += bytes;
    return true;
  }
  // If the disk has no room either, that is the error to give.
  if (has_a_disk()) return false;
  grow(bytes);
  return true;
}

bool MemoryLease::has_a_disk() const { return budget_.spill_file_ && budget_.spill_space_->folder(); }

bool MemoryLease::is_forced() const { return budget_.spill_file_ && budget_.spill_space_->is_forced(); }

uint64_t MemoryLease::room_below(FillMark mark) const {
  const uint64_t most = budget_.limit_ / 8 * static_cast<uint64_t>(mark);
  return most - std::min(most, (budget_.whole_ != nullptr ? *budget_.whole_ : budget_).used());
}

bool MemoryLease::is_short_of(uint64_t bytes, FillMark mark) const {
  const bool passes_mark = bytes >= room_below(mark) || (mark != FillMark::any && is_forced());
  return passes_mark && has_a_disk() && spill_file().has_room(bytes);
}

bool MemoryLease::should_spill(Holding holding) const {
  // Each level divides the rows among many parts. Those that are still too many have equal hashes.
  constexpr unsigned most_levels = 6;
  if (is_forced()) return holding.level == 0 && has_a_disk();
  if (holding.bytes < least_share() || holding.level >= most_levels) return false;
  if (holding.wanted < room_below(FillMark::working) || !has_a_disk()) return false;
  // A query does not begin to spill where the disk is too small, as it may yet fit in the rest of the memory.
  return spill_file().size() != 0 || spill_file().has_room(holding.bytes);
}

void MemoryLease::shrink(uint64_t bytes) {
  held_ -= bytes;
  budget_.give_back(bytes);
}

}  // namespace asterism
