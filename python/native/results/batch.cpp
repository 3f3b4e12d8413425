#include "python/native/results/batch.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace asterism::python {

BatchBuilder::Slot BatchBuilder::add_term(uint64_t cell, const TermResolver& terms) {
  const TermView term = terms.resolve(cell, scratch_);
  if (term.kind == TermKind::blank) batch_.text += "_:";
  const size_t offset = batch_.text.size();
  const auto place = static_cast<uint32_t>(batch_.terms.size());
  batch_.terms.push_back({offset, term.text.size(), static_cast<uint32_t>(term.datatype.size()),
                          static_cast<uint32_t>(term.language.size()), term.kind});
  batch_.text += term.text;
  if (term.kind == TermKind::literal) batch_.text.append(term.datatype).append(term.language);
  return {cell, place, static_cast<uint32_t>(std::min(batch_.text.size() - offset, most_shown_bytes))};
}

size_t BatchBuilder::append(const RowBlock& block, size_t first) {
  const size_t columns = batch_.columns;
  const size_t end = std::min(block.rows, first + most_rows() - batch_.rows);
  batch_.cells.resize((batch_.rows + end - first) * columns);
  uint32_t* out = batch_.cells.data() + batch_.rows * columns;
  size_t shown_bytes = shown_bytes_;
  Slot* const slots = slots_.data();
  const int shift = std::countl_zero(uint64_t{slots_.size() - 1});
  size_t row = first;
  for (; row < end && shown_bytes < most_shown_bytes; ++row) {
    for (size_t column = 0; column < columns; ++column, ++out) {
      const uint64_t cell = block.cells[row * block.stride + column];
      if (cell == 0) continue;
      Slot& slot = slots[cell * 0x9E3779B97F4A7C15 >> shift];
      if (slot.cell != cell) slot = add_term(cell, *block.terms);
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
  batch_.text.append(Batch::padding, 0);
  Batch full = std::exchange(batch_, {.columns = batch_.columns});
  shown_bytes_ = 0;
  if (was_full) {
    most_cells_ = std::min(4 * most_cells_, largest_batch_cells);
    batch_.cells.reserve(most_rows() * batch_.columns);
    batch_.terms.reserve(full.terms.size() * 5 / 4);
    batch_.text.reserve(std::min(full.text.size() * 5 / 4, most_shown_bytes));
  }
  slots_.assign(was_full ? std::min(most_cells_, most_slots) : slots_.size(), Slot());
  return full;
}

void BatchBuilder::reuse(Batch spent) {
  batch_ = std::move(spent);
  batch_.rows = 0;
  batch_.cells.clear();
  batch_.terms.resize(1);
  batch_.text.clear();
}

}  // namespace asterism::python
