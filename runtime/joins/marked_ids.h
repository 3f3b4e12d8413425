#pragma once

#include <array>
#include <span>

#include <utility>
#include "runtime/joins/common_ids.h"

namespace asterism {

/// One run in a table, so that each id of many other runs is tested with one read. Its memory starts uninitialized.
template <class Id>
class MarkedIds {
 public:
  static constexpr size_t slot_count = 16384 / sizeof(Id);

  bool is_set() const { return marked_.count != 0; }

  /// The run must stay as it is until `clear`.
  void mark(const IdRun& run) {
    if (!std::exchange(are_slots_zeroed_, true)) slots_.fill(0);
    marked_ = run;
    collided_count_ = 0;
    for (uint64_t i = 0; i < run.count; ++i) {
      const auto id = static_cast<Id>(run[i]);
      Id& slot = slots_[id % slot_count];
      if (slot == 0) {
        slot = id;
      } else if (collided_count_ < most_collided) {
        collided_[collided_count_++] = id;
      } else {
        return clear();
      }
    }
  }

  void clear() {
    for (uint64_t i = 0; i < marked_.count; ++i) slots_[marked_[i] % slot_count] = 0;
    marked_ = {};
  }

  /// As `common_ids`, but in no order.
  size_t common_with(const IdRun& run, Id* out) const {
    const size_t count = ids_in_slots(run, slots_, out);
    if (collided_count_ == 0) return count;
    return count +
           common_ids(IdRun::of(collided_.data(), collided_count_), run, out != nullptr ? out + count : nullptr);
  }

 private:
  static constexpr size_t most_collided = 32;

  IdRun marked_;
  bool are_slots_zeroed_ = false;
  size_t collided_count_ = 0;
  PaddedIds<Id, most_collided> collided_;  ///< Those whose slot another has, ascending.
  std::array<Id, slot_count> slots_;
};

}  // namespace asterism
