#include "runtime/collectors/group_table.h"

#include <algorithm>
#include <bit>
#include <memory>

#include "runtime/collectors/partitions.h"
#include "runtime/rows/batch.h"

namespace asterism {

namespace {

/// A slot has 31 bits of the hash, which must give its position in a table that is at most half full.
constexpr size_t most_groups = size_t{1} << 30;
/// Up to so many slots stay in a core's cache, where more free ones are cheaper than longer searches.
constexpr size_t cached_slots = size_t{1} << 15;
/// The states of aggregates, and other operators, may have used up the memory although the table has not grown.
constexpr size_t groups_between_checks = 256;

/// The high half of a slot, which is never 0.
uint64_t tag_of(uint64_t hash) { return (hash >> 32 | 1) << 32; }

}  // namespace

Accumulators make_accumulators(const collect::Groups& spec, TermTable& terms, MemoryLease& memory) {
  Accumulators accumulators;
  for (const AggregateSpec& aggregate : spec.aggregates) accumulators.emplace_back(aggregate, terms, memory);
  return accumulators;
}

GroupTable::GroupTable(const collect::Groups& spec, TermTable& terms, MemoryLease& memory, const StopSignal& stop,
                       Overflow overflow)
    : spec_(spec),
      terms_(terms),
      memory_(memory),
      stop_(stop),
      stride_(1 + spec.keys + spec.aggregates.size() * sizeof(AggregateState) / sizeof(uint64_t)),
      overflow_(std::move(overflow)) {
  start_over(false);
  if (spec.keys == 0) entry_for(0, nullptr);
}

void GroupTable::start_over(bool keeps_memory) {
  count_ = 0;
  accumulators_.clear();
  accumulators_ = make_accumulators(spec_, terms_, state_memory_.emplace(memory_.budget(), memory_.holder()));
  if (keeps_memory) {
    std::fill_n(slots, slot_count(), 0);
    return;
  }
  entry_words_ = Buffer::zeros((spec_.keys == 0 ? 1 : 16) * stride_, memory_);
  entries = entry_words_.data();
  slot_words_ = {};
  resize_slots(spec_.keys == 0 ? 4 : 64);
}

bool GroupTable::should_spill(uint64_t wanted_bytes) const {
  const uint64_t bytes = count_ * (stride_ + slots_per_group()) * sizeof(uint64_t) + state_memory_->held();
  return spec_.keys != 0 && count_ != 0 && memory_.should_spill({bytes, wanted_bytes, overflow_.level});
}

size_t GroupTable::slots_per_group() const { return slot_count() < cached_slots ? 4 : 2; }

void GroupTable::make_room() {
  const bool lacks_entry = (count_ + 1) * stride_ > entry_words_.size();
  const bool lacks_slot = (count_ + 1) * slots_per_group() > slot_count();
  const size_t words =
      (lacks_entry ? 2 * entry_words_.size() : 0) + (lacks_slot ? slot_count() * slots_per_group() : 0);
  if (should_spill(words * sizeof(uint64_t))) {
    overflow_.take_groups(*this);
    return start_over(memory_.room_below(FillMark::working) != 0);
  }
  if (lacks_entry) grow_entries();
  if (lacks_slot) resize_slots(slot_count() * slots_per_group());
}

size_t GroupTable::free_slot_from(size_t position) const {
  while (slots[position] != 0) position = (position + 1) & mask;
  return position;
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
    for (size_t position = first; position < end; ++position)
      slots[free_slot_from(old[position] >> shift)] = old[position];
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
  const bool is_full = (count_ + 1) * stride_ > entry_words_.size() || (count_ + 1) * slots_per_group() > slot_count();
  if (is_full || count_ % groups_between_checks == groups_between_checks - 1) {
    make_room();
    position = free_slot_from(hash >> shift);
  }
  uint64_t* const added = entry(count_);
  added[0] = 1;
  for (size_t i = 0; i < spec_.keys; ++i) keys_of(added)[i] = keys[i];
  std::uninitialized_default_construct_n(states_of(added), spec_.aggregates.size());
  slots[position] = tag | count_++;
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

AggregateState* GroupTable::states_to_absorb_into(const Value* keys) {
  if (spec_.keys == 0) return states_of(entry(0));
  // Groups may come in the order of the hash of generated code, and would pile up in a growing table with that hash.
  return states_of(entry_for(hash_at_level(1, keys, spec_.keys), keys));
}

void GroupTable::absorb_encoded(std::string_view bytes) {
  std::vector<Value> keys(spec_.keys);
  for (ByteReader in(bytes); !in.at_end();) {
    in.read<char>();
    for (Value& key : keys) key = terms_.read_encoded(in);
    AggregateState* const states = states_to_absorb_into(keys.data());
    for (size_t i = 0; i < accumulators_.size(); ++i) accumulators_[i].merge_encoded(states[i], in);
  }
}

void GroupTable::save(uint64_t* entry, std::string& out) const {
  out.append(storage::bytes_of(std::span(keys_of(entry), spec_.keys)));
  const AggregateState* state = states_of(entry);
  for (const Accumulator& accumulator : accumulators_) accumulator.save(*state++, out);
}

void GroupTable::absorb_saved(std::string_view bytes) {
  std::vector<Value> keys(spec_.keys);
  for (ByteReader in(bytes); !in.at_end();) {
    for (Value& key : keys) key = in.read<Value>();
    AggregateState* state = states_to_absorb_into(keys.data());
    for (Accumulator& accumulator : accumulators_) accumulator.merge_saved(*state++, in);
  }
}

}  // namespace asterism
