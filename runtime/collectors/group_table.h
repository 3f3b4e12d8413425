#pragma once

#include <deque>
#include <functional>
#include <string>

#include "frontend/stop_signal.h"
#include "runtime/program/code_views.h"
#include "runtime/program/program.h"
#include "runtime/rows/buffer.h"

namespace asterism {

/// One thread's partial groups, laid out as GroupSlots says.
class GroupTable : public GroupSlots {
 public:
  GroupTable(const collect::Groups& spec, TermTable& terms, MemoryLease& memory, const StopSignal& stop);

  size_t size() const { return count_; }
  size_t slot_count() const { return mask + 1; }
  /// Null if the slot is free.
  uint64_t* entry_at(size_t slot) const { return entries[slot * stride_] != 0 ? entries + slot * stride_ : nullptr; }
  AggregateState* states_of(uint64_t* entry) const { return reinterpret_cast<AggregateState*>(entry + 1 + spec_.keys); }
  Accumulator& accumulator(size_t aggregate) { return accumulators_[aggregate]; }

  /// Finds or adds the group.
  uint64_t* entry_for(uint64_t hash, const Value* keys);
  /// Takes in the other table's groups. That table must outlive this one's.
  void absorb(GroupTable& other);
  /// The same for the groups whose hash begins with the `bits` bits of `part`, which are at least one.
  void absorb_part(GroupTable& other, size_t part, unsigned bits);

  void encode(uint64_t* entry, std::string& out) const;
  /// Takes in encoded groups. A table that does this takes in no others.
  void absorb_encoded(std::string_view bytes);
  void reserve(size_t groups);

 private:
  void merge_entry(uint64_t hash, uint64_t* from);
  uint64_t* slot_for(uint64_t hash, const Value* keys) const;

  const collect::Groups& spec_;
  TermTable& terms_;
  MemoryLease& memory_;
  const StopSignal& stop_;
  const size_t stride_;
  std::deque<Accumulator> accumulators_;
  Buffer buffer_;
  size_t count_ = 0;
};

}  // namespace asterism
