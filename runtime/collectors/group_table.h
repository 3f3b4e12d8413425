#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "frontend/stop_signal.h"
#include "runtime/buffers/buffer.h"
#include "runtime/program/code_views.h"
#include "runtime/program/program.h"

namespace asterism {

/// One for each aggregate of a grouping, for the use of one thread.
using Accumulators = std::deque<Accumulator>;
Accumulators make_accumulators(const collect::Groups& spec, TermTable& terms, MemoryLease& memory);

/// One thread's partial groups, laid out as GroupSlots says.
class GroupTable : public GroupSlots {
 public:
  /// A group, with enough of its hash to tell it from most others without reading its entry.
  struct Tagged {
    uint64_t* entry = nullptr;
    uint32_t hash = 0;  ///< The high half.
  };

  /// What a table does when memory is short. It then starts again without groups.
  struct Overflow {
    std::function<void(const GroupTable&)> take_groups;
    unsigned level = 0;  ///< How often its groups have been on disk.
  };

  GroupTable(const collect::Groups& spec, TermTable& terms, MemoryLease& memory, const StopSignal& stop,
             Overflow overflow);

  /// Whether its groups had better go to disk than have that many more bytes.
  bool should_spill(uint64_t wanted_bytes) const;

  size_t size() const { return count_; }
  /// In the order in which the groups were added.
  uint64_t* entry(size_t number) const { return entries + number * stride_; }
  size_t slot_count() const { return mask + 1; }
  /// Null if the slot is free.
  uint64_t* entry_at(size_t slot) const { return slots[slot] != 0 ? entry_of(slots[slot]) : nullptr; }
  Accumulators& accumulators() { return accumulators_; }

  static Value* keys_of(uint64_t* entry) { return entry + 1; }
  AggregateState* states_of(uint64_t* entry) const {
    return reinterpret_cast<AggregateState*>(keys_of(entry) + spec_.keys);
  }
  bool has_keys(uint64_t* entry, const Value* keys) const {
    for (size_t i = 0; i < spec_.keys; ++i) {
      if (keys_of(entry)[i] != keys[i]) return false;
    }
    return true;
  }
  /// Marks a group whose states have been merged into those of another table.
  static void retire(uint64_t* entry) { entry[0] = 0; }
  static bool is_retired(const uint64_t* entry) { return entry[0] == 0; }

  /// Finds or adds the group. Adding one may move the others, or pass them to the overflow.
  uint64_t* entry_for(uint64_t hash, const Value* keys);
  /// Appends the groups whose hash begins with the `bits` bits of `part`.
  void list_part(size_t part, unsigned bits, std::vector<Tagged>& groups) const;

  void encode(uint64_t* entry, std::string& out) const;
  /// Takes in encoded groups. A table that does this is merged with no other.
  void absorb_encoded(std::string_view bytes);
  /// The same for the disk, where a Value can stay as it is.
  void save(uint64_t* entry, std::string& out) const;
  void absorb_saved(std::string_view bytes);

 private:
  uint64_t* entry_of(uint64_t slot) const { return entry(static_cast<uint32_t>(slot)); }
  size_t free_slot_from(size_t position) const;
  void resize_slots(size_t count);
  void grow_entries();
  /// Drops all groups, and gives their memory back unless it is to be kept.
  void start_over(bool keeps_memory);
  size_t slots_per_group() const;
  /// For one more group.
  void make_room();
  AggregateState* states_to_absorb_into(const Value* keys);

  const collect::Groups& spec_;
  TermTable& terms_;
  MemoryLease& memory_;
  const StopSignal& stop_;
  const size_t stride_;
  const Overflow overflow_;
  std::optional<MemoryLease> state_memory_;  ///< What the accumulators hold beside the entries.
  Accumulators accumulators_;
  Buffer entry_words_;
  Buffer slot_words_;
  size_t count_ = 0;
};

}  // namespace asterism
