#include "runtime/collectors/group_table.h"

#include <algorithm>
#include <bit>

#include "runtime/rows/batch.h"

namespace asterism {

GroupTable::GroupTable(const collect::Groups& spec, TermTable& terms, MemoryLease& memory, const StopSignal& stop)
    : spec_(spec),
      terms_(terms),
      memory_(memory),
      stop_(stop),
      stride_(1 + spec.keys + spec.aggregates.size() * sizeof(AggregateState) / 8) {
  for (const AggregateSpec& aggregate : spec.aggregates) accumulators_.emplace_back(aggregate, terms, memory);
  reserve(spec.keys == 0 ? 1 : 16);
  if (spec.keys == 0) entry_for(0, nullptr);
}

uint64_t* GroupTable::slot_for(uint64_t hash, const Value* keys) const {
  for (size_t slot = hash >> shift;; slot = (slot + 1) & mask) {
    uint64_t* const entry = entries + slot * stride_;
    if (entry[0] == 0 || (entry[0] == (hash | 1) && std::equal(keys, keys + spec_.keys, entry + 1))) return entry;
  }
}

void GroupTable::reserve(size_t groups) {
  if (entries != nullptr && groups * 2 <= slot_count()) return;
  const size_t slots = std::bit_ceil(groups * (groups < 16384 ? 4 : 2));
  const Buffer old = std::exchange(buffer_, Buffer::zeros(slots * stride_, memory_));
  entries = buffer_.data();
  mask = slots - 1;
  shift = 64 - std::countr_zero(slots);
  for (size_t slot = 0; slot * stride_ < old.size(); ++slot) {
    if (slot % batch_words == 0) stop_.check();
    const uint64_t* const entry = &old[slot * stride_];
    if (entry[0] != 0) std::copy_n(entry, stride_, slot_for(entry[0], entry + 1));
  }
}

uint64_t* GroupTable::entry_for(uint64_t hash, const Value* keys) {
  uint64_t* entry = slot_for(hash, keys);
  if (entry[0] != 0) return entry;
  reserve(++count_);
  entry = slot_for(hash, keys);
  entry[0] = hash | 1;
  std::copy_n(keys, spec_.keys, entry + 1);
  return entry;
}

void GroupTable::absorb(GroupTable& other) {
  // The groups come in the order of their slots, which would pile them up in a table that had to grow meanwhile.
  if (spec_.keys != 0) reserve(count_ + other.count_);
  for (size_t slot = 0; slot < other.slot_count(); ++slot) {
    if (slot % batch_words == 0) stop_.check();
    uint64_t* const from = other.entry_at(slot);
    if (from != nullptr) merge_entry(from[0], from);
  }
}

void GroupTable::absorb_part(GroupTable& other, size_t part, unsigned bits) {
  // The part's groups lie in its stretch of the slots, or were pushed past its end before the next free slot.
  const size_t first = (part << (64 - bits)) >> other.shift;
  const size_t stretch = std::max<size_t>(1, other.slot_count() >> bits);
  for (size_t step = 0; step < other.slot_count(); ++step) {
    if (step % batch_words == 0) stop_.check();
    uint64_t* const from = other.entry_at((first + step) & other.mask);
    if (from == nullptr && step >= stretch) break;
    if (from != nullptr && from[0] >> (64 - bits) == part) merge_entry(from[0] << bits, from);
  }
}

void GroupTable::merge_entry(uint64_t hash, uint64_t* from) {
  AggregateState* const states = states_of(entry_for(hash, from + 1));
  for (size_t i = 0; i < accumulators_.size(); ++i) accumulators_[i].merge(states[i], states_of(from)[i]);
}

void GroupTable::encode(uint64_t* entry, std::string& out) const {
  // Even a group without keys or aggregates takes a byte.
  out.push_back(0);
  for (size_t i = 0; i < spec_.keys; ++i) terms_.encode(entry[1 + i], out);
  for (size_t i = 0; i < accumulators_.size(); ++i) accumulators_[i].encode(states_of(entry)[i], out);
}

void GroupTable::absorb_encoded(std::string_view bytes) {
  std::vector<Value> keys(spec_.keys);
  for (ByteReader in(bytes); !in.at_end();) {
    in.read<char>();
    for (Value& key : keys) key = terms_.read_encoded(in);
    // Another hash than the sender's, as the groups come in the order of that one.
    const uint64_t first = hash_words(keys.data(), keys.size());
    AggregateState* const states = states_of(entry_for(hash_words(&first, 1, first), keys.data()));
    for (size_t i = 0; i < accumulators_.size(); ++i) accumulators_[i].merge_encoded(states[i], in);
  }
}

}  // namespace asterism
