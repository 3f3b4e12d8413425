#include "runtime/collectors/distinct_rows.h"

#include <numeric>
#include <vector>

#include "runtime/program/code_views.h"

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

bool DistinctRows::insert(Part& part, const Value* row, uint64_t hash) const {
  const size_t words = width();
  if (is_zero_row(row, words)) return !std::exchange(part.has_zero_row, true);
  const size_t mask = (size_t{1} << part.slot_bits) - 1;
  for (size_t index = home(part, hash);; index = (index + 1) & mask) {
    Value* const slot = &part.slots[index * words];
    if (is_same_row(slot, row, words)) return false;
    if (!is_zero_row(slot, words)) continue;
    for (size_t i = 0; i < words; ++i) slot[i] = row[i];
    ++part.count;
    return true;
  }
}

void DistinctRows::grow(Part& part) const {
  context().stop.check();
  // Quick growth saves moving rows while memory does not matter.
  const unsigned bits = part.slot_bits + (part.slot_bits < 12 ? 2 : 1);
  // Other threads go on with this part for a moment if there is no memory, so it changes only afterwards.
  const Buffer old = std::exchange(part.slots, Buffer::zeros(width() << bits, context().memory));
  part.slot_bits = bits;
  part.count = 0;
  for (size_t i = 0; i < old.size(); i += width()) {
    if (!is_zero_row(&old[i], width())) insert(part, &old[i], hash_words(&old[i], width()));
  }
}

void DistinctRows::add(Batch batch) {
  const size_t words = width();
  struct Candidate {
    uint64_t hash;
    uint32_t row;
  };
  std::array<uint32_t, (size_t{1} << part_bits) + 2> starts{};
  std::vector<uint64_t> hashes(batch.rows);
  for (size_t row = 0; row < batch.rows; ++row) {
    hashes[row] = hash_words(&batch.words[row * words], words);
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
      if (part.count * 2 >= (size_t{1} << part.slot_bits) - 1) grow(part);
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
  if (kept != 0) context().output.emit(std::move(batch));
}

}  // namespace asterism
