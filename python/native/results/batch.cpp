#include "python/native/results/batch.h"

#include <algorithm>
#include <utility>

namespace asterism::python {

inline BatchBuilder::Slot& BatchBuilder::slot_of(uint64_t cell) {
  const size_t mask = slots_.size() - 1;
  size_t at = (cell * 0x9E3779B97F4A7C15 >> 32) & mask;
  while (slots_[at].cell != cell && slots_[at].cell != 0) at = (at + 1) & mask;
  return slots_[at];
}

BatchBuilder::Slot BatchBuilder::add_term(uint64_t cell, const TermResolver& terms) {
  if (3 * batch_.terms.size() > slots_.size()) {
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.cell != 0) slot_of(slot.cell) = slot;
    }
  }
  const TermView term = terms.resolve(cell, scratch_);
  const size_t offset = batch_.text.size();
  const auto place = static_cast<uint32_t>(batch_.terms.size());
  batch_.terms.push_back({offset, term.text.size(), static_cast<uint32_t>(term.datatype.size()),
                          static_cast<uint32_t>(term.language.size()), term.kind});
  batch_.text.append(term.text).append(term.datatype).append(term.language);
  return slot_of(cell) = {cell, place, static_cast<uint32_t>(std::min(batch_.text.size() - offset, most_shown_bytes))};
}

size_t BatchBuilder::append(const RowBlock& block, size_t first) {
  const size_t columns = batch_.columns;
  const size_t end = std::min(block.rows, first + most_rows() - batch_.rows);
  batch_.cells.resize((batch_.rows + end - first) * columns);
  uint32_t* out = batch_.cells.data() + batch_.rows * columns;
  size_t shown_bytes = shown_bytes_;
  size_t row = first;
  for (; row < end && shown_bytes < most_shown_bytes; ++row) {
    for (size_t column = 0; column < columns; ++column, ++out) {
      const uint64_t cell = block.cells[row * block.stride + column];
      if (cell == 0) continue;
      Slot slot = slot_of(cell);
      if (slot.cell == 0) slot = add_term(cell, *block.terms);
      *out = slot.place;
      shown_bytes += slot.text_size;
    }
  }
  shown_bytes_ = shown_bytes;
  batch_.rows += row - first;
  batch_.cells.resize(batch_.rows * columns);
  return row;
}

Batch BatchBuilder::take() {
  const bool was_full = is_full();
  Batch full = std::exchange(batch_, {.columns = batch_.columns});
  std::ranges::fill(slots_, Slot());
  shown_bytes_ = 0;
  if (was_full) {
    most_cells_ = std::min(4 * most_cells_, largest_batch_cells);
    batch_.cells.reserve(most_rows() * batch_.columns);
  }
  return full;
}

}  // namespace asterism::python
