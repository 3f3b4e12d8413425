#include "runtime/collectors/row_set.h"

#include <numeric>
#include <vector>

#include "runtime/collectors/partitions.h"

namespace asterism {
namespace {

bool is_zero_row(const Value* row, size_t width) {
  for (size_t i = 0; i < width; ++i) {
    if (row[i] != 0) return false;
  }
  return true;
}

bool is_same_row(const Value* a, const Value* b, size_t width) {
  for (size_t i = 0; i < width; ++i) {
    if (a[i] != b[i]) return false;
  }
  return true;
}

}  // namespace

bool RowSet::insert(Part& part, const Value* row, uint64_t hash) const {
  const size_t words = width();
  if (is_zero_row(row, words)) return !std::exchange(part.has_zero_row, true);
  const size_t mask = (size_t{1} << part.slot_bits) - 1;
  for (size_t index = home(part, hash);; index = (index + 1) & mask) {
    Value* const slot = &part.slots[index * words];
    if (is_same_row(slot, row, words)) return false;
    if (!is_zero_row(slot, words)) continue;
    for (size_t i = 0; i < words; ++i) slot[i] = row[i];
    ++part.count;
    return !part.holds_back;
  }
}

Buffer RowSet::replace_slots(Part& part, unsigned bits) const {
  const FillMark mark = context_.channel.ordered ? FillMark::lasting : FillMark::any;
  // Other threads go on with this part for a moment if there is no memory, so it changes only afterwards.
  Buffer old = std::exchange(part.slots, Buffer::zeros(width() << bits, context_.memory, mark));
  part.slot_bits = bits;
  part.count = 0;
  return old;
}

void RowSet::write_out(Part& part) const {
  std::vector<SpillBlock>& blocks =
      part.holds_back && !is_adding_passed_ ? part.remainder.held_back : part.remainder.passed;
  const size_t words = width();
  const Buffer rows((part.count + 1) * words, context_.memory);
  Value* end = rows.data();
  for (size_t slot = 0; slot < part.slots.size(); slot += words) {
    // Each slot is copied and only a used one kept, as no processor could predict a branch on that.
    uint64_t bits = 0;
    for (size_t i = 0; i < words; ++i) bits |= end[i] = part.slots[slot + i];
    end += bits != 0 ? words : 0;
  }
  if (part.count != 0) blocks.push_back(write_block({rows.data(), end}, context_.memory));
  std::fill_n(part.slots.data(), part.slots.size(), 0);
  part.count = 0;
  part.holds_back = true;
}

void RowSet::make_room(Part& part) const {
  context_.stop.check();
  // Quick growth saves moving rows while memory does not matter.
  const unsigned bits = part.slot_bits + (part.slot_bits < 12 ? 2 : 1);
  // Rows that are held back would lose their order, so an ordered set grows into the mapped spill file instead.
  const bool may_spill = !context_.channel.ordered && part.count != 0;
  const MemoryLease& memory = context_.memory;
  if (may_spill && memory.should_spill({bytes_with(part.slot_bits), (width() << bits) * sizeof(Value), level_})) {
    write_out(part);
    // No part is left with less than its share, or it would write out a few rows at a time.
    const bool can_shrink = bytes_with(part.slot_bits - 1) >= memory.least_share();
    if (can_shrink && memory.room_below(FillMark::working) == 0) replace_slots(part, part.slot_bits - 1);
    if (bytes_with(part.slot_bits) >= memory.least_share()) return;
  }
  const Buffer old = replace_slots(part, bits);
  for (size_t i = 0; i < old.size(); i += width()) {
    if (!is_zero_row(&old[i], width())) insert(part, &old[i], hash_at_level(level_, &old[i], width()));
  }
}

void RowSet::add_passed(const std::function<void()>& add) {
  is_adding_passed_ = true;
  add();
  // A table that holds rows back must not have passed ones among them.
  for (Part& part : parts_) {
    if (part.holds_back) write_out(part);
  }
  is_adding_passed_ = false;
}

std::vector<RowSet::Remainder> RowSet::take_remainders() {
  std::vector<Remainder> remainders;
  for (Part& part : parts_) {
    if (part.holds_back) write_out(part);
    part.slots = {};
    if (!part.remainder.held_back.empty()) remainders.push_back(std::move(part.remainder));
  }
  return remainders;
}

void RowSet::keep_new(Batch& batch) {
  const size_t words = width();
  struct Candidate {
    uint64_t hash;
    uint32_t row;
  };
  std::array<uint32_t, (size_t{1} << part_bits) + 2> starts{};
  std::vector<uint64_t> hashes(batch.rows);
  for (size_t row = 0; row < batch.rows; ++row) {
    hashes[row] = hash_at_level(level_, &batch.words[row * words], words);
    ++starts[(hashes[row] >> (64 - part_bits)) + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Candidate> candidates(batch.rows);
  for (uint32_t row = 0; row < batch.rows; ++row) {
    candidates[starts[(hashes[row] >> (64 - part_bits)) + 1]++] = {hashes[row], row};
  }

  std::vector<uint8_t> is_new(batch.rows);
  // Threads start at different parts, or they would queue for each one in turn.
  const size_t first_part = hashes.front() >> (64 - part_bits);
  for (size_t step = 0; step < parts_.size(); ++step) {
    const size_t index = (first_part + step) % parts_.size();
    if (starts[index] == starts[index + 1]) continue;
    Part& part = parts_[index];
    const std::lock_guard lock(part.mutex);
    for (size_t i = starts[index]; i < starts[index + 1]; ++i) {
      if (part.count * 2 >= (size_t{1} << part.slot_bits) - 1) make_room(part);
      if (i + 8 < starts[index + 1]) __builtin_prefetch(&part.slots[home(part, candidates[i + 8].hash) * words]);
      is_new[candidates[i].row] = insert(part, &batch.words[candidates[i].row * words], candidates[i].hash) ? 1 : 0;
    }
  }

  size_t kept = 0;
  for (size_t row = 0; row < batch.rows; ++row) {
    for (size_t i = 0; i < words; ++i) batch.words[kept * words + i] = batch.words[row * words + i];
    kept += is_new[row];
  }
  batch.rows = kept;
}

}  // namespace asterism
