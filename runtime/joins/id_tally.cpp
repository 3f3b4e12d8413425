#include "runtime/joins/id_tally.h"

#include <bit>
#include <span>

namespace asterism {

IdTally::IdTally(MemoryBudget& budget) : memory_(budget, "the counts of a cycle") {
  constexpr size_t first_size = 1024;
  allocate(first_size);
}

void IdTally::allocate(size_t size) {
  buffer_ = Buffer::zeros(size * sizeof(Entry) / sizeof(uint64_t), memory_);
  entries = buffer_.as<Entry>();
  mask = size - 1;
  shift = 64 - std::countr_zero(size);
  // A probe that goes on to a second entry costs a wrong prediction, so most entries stay free.
  most_ids = size / 4;
}

void IdTally::grow() {
  const std::span<const Entry> old_entries(entries, mask + 1);
  const Buffer old_buffer = std::move(buffer_);
  allocate(2 * old_entries.size());
  for (const Entry& entry : old_entries) {
    if (entry.round != round) continue;
    uint64_t place = entry.id * multiplier >> shift;
    while (entries[place].round == round) place = (place + 1) & mask;
    entries[place] = entry;
  }
}

}  // namespace asterism
