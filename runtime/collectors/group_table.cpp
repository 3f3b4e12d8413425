#include "runtime/collectors/group_table.h"

#include <algorithm>
#include <bit>
#include <memory>

#include "runtime/rows/batch.h"

namespace asterism {

namespace {

/// A slot has 31 bits of the hash, which must give its position in a table that is at most half full.
constexpr size_t most_groups = size_t{1} << 30;
/// Up to so many slots stay in a core's cache, where more free ones are cheaper than longer searches.
constexpr size_t cached_slots = size_t{1} << 15;

/// The high half of a slot, which is never 0.
uint64_t tag_of(uint64_t hash) { return (hash >> 32 | 1) << 32; }

}  // namespace

Accumulators make_accumulators(const collect::Groups& spec, TermTable& terms, MemoryLease& memory) {
  Accumulators accumulators;
  for (const AggregateSpec& aggregate : spec.aggregates) accumulators.emplace_back(aggregate, terms, memory);
  return accumulators;
}

GroupTable::GroupTable(const collect::Groups& spec, TermTable& terms, MemoryLease& memory, const StopSignal& stop)
    : spec_(spec),
      terms_(terms),
      memory_(memory),
      stop_(stop),
      stride_(1 + spec.keys + spec.aggregates.size() * sizeof(AggregateState) / sizeof(uint64_t)),
      accumulators_(make_accumulators(spec, terms, memory)),
      entry_words_(Buffer::zeros((spec.keys == 0 ? 1 : 16) * stride_, memory)) {
  entries = entry_words_.data();
  resize_slots(spec.keys == 0 ? 4 : 64);
  if (spec.keys == 0) entry_for(0, nullptr);
}

void GroupTable::place(uint64_t slot) {
  size_t position = slot >> shift;
  while (slots[position] != 0) position = (position + 1) & mask;
  slots[position] = slot;
}

void GroupTable::resize_slots(size_t count) {
  if (count > 2 * most_groups) throw Error(ErrorKind::limit, "one thread has more than 2^30 groups");
  const Buffer old = std::exchange(slot_words_, Buffer::zeros(count, memory_));
  slots = slot_words_.data();
  mask = count - 1;
  shift = 64 - std::countr_zero(count);
  for (size_t first = 0; first < old.size(); first += batch_words) {
    stop_.check();
    // Moving the used slots together first spares a branch on each, which no processor could predict.
    size_t end = first;
    for (size_t position = first; position < std::min(old.size(), first + batch_words); ++position) {
      old[end] = old[position];
      end += old[position] != 0 ? 1 : 0;
    }
    for (size_t position = first; position < end; ++position) place(old[position]);
  }
}

void GroupTable::grow_entries() {
  Buffer larger(std::bit_ceil(2 * entry_words_.size()), memory_);
  for (size_t first = 0, words = count_ * stride_; first < words; first += batch_words) {
    stop_.check();
    std::copy_n(entries + first, std::min(batch_words, words - first), &larger[first]);
  }
  entry_words_ = std::move(larger);
  entries = entry_words_.data();
}

uint64_t* GroupTable::entry_for(uint64_t hash, const Value* keys) {
  const uint64_t tag = tag_of(hash);
  size_t position = hash >> shift;
  for (; slots[position] != 0; position = (position + 1) & mask) {
    if (tag_of(slots[position]) == tag && has_keys(entry_of(slots[position]), keys)) return entry_of(slots[position]);
  }
  if ((count_ + 1) * stride_ > entry_words_.size()) grow_entries();
  uint64_t* const added = entry(count_);
  added[0] = 1;
  for (size_t i = 0; i < spec_.keys; ++i) keys_of(added)[i] = keys[i];
  std::uninitialized_default_construct_n(states_of(added), spec_.aggregates.size());
  slots[position] = tag | count_++;
  const size_t spread = slot_count() < cached_slots ? 4 : 2;
  if (count_ * spread > slot_count()) resize_slots(slot_count() * spread);
  return added;
}

void GroupTable::list_part(size_t part, unsigned bits, std::vector<Tagged>& groups) const {
  // The part's groups lie in its stretch of the slots, or were pushed past its end before the next free slot.
  const size_t first = part * slot_count() >> bits;
  size_t steps = std::max<size_t>(1, slot_count() >> bits);
  while (steps < slot_count() && slots[(first + steps) & mask] != 0) ++steps;
  size_t end = groups.size();
  groups.resize(end + steps);
  for (size_t step = 0; step < steps; ++step) {
    const uint64_t slot = slots[(first + step) & mask];
    groups[end] = {entry_of(slot), static_cast<uint32_t>(slot >> 32)};
    end += static_cast<size_t>(slot != 0) & static_cast<size_t>(slot >> 32 >> (32 - bits) == part);
  }
  groups.resize(end);
}

void GroupTable::encode(uint64_t* entry, std::string& out) const {
  // Even a group without keys or aggregates takes a byte.
  out.push_back(0);
  for (size_t i = 0; i < spec_.keys; ++i) terms_.encode(keys_of(entry)[i], out);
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
