#include "index/changes/runs_buffer.h"

namespace asterism::storage {

KeyDirectory KeyBuffer::finish() {
  if (keys_.empty()) return {};
  ranks_ = build_ranks<uint64_t>(keys_);
  return KeyDirectory::of(PackedArray::of_words(keys_.data()), keys_.size(), ranks_.data());
}

RunsBuffer::RunsBuffer(IdWidth width, size_t column_count) : columns_(column_count, NumberBuffer(width)) {
  offsets_.add(0);
}

void RunsBuffer::reserve(uint64_t rows) {
  for (NumberBuffer& column : columns_) column.reserve(rows);
}

void RunsBuffer::add_row(const RowColumns& row) {
  for (size_t column = 0; column < columns_.size(); ++column) columns_[column].add(row[column]);
}

void RunsBuffer::add_rows(const Runs& runs, uint64_t begin, uint64_t end) {
  for (size_t column = 0; column < columns_.size(); ++column) {
    if (runs.order.bits != 0 || runs.order.slope != 1 || column == runs.property_column) {
      columns_[column].add_each(begin, end, [&](uint64_t row) { return runs.at(column, row); });
    } else {
      // The copy stays in registers, as no store to the buffer can change it.
      const uint64_t first = runs.order[begin];
      columns_[column].add_each(first, first + (end - begin),
                                [ids = runs.columns[column]](uint64_t row) { return ids[row]; });
    }
  }
}

void RunsBuffer::end_run(uint64_t key) {
  if (std::exchange(ended_rows_, row_count()) == row_count()) return;
  keys_.add(key);
  offsets_.add(ended_rows_);
}

void RunsBuffer::add_runs(const Runs& runs, uint64_t first_key, uint64_t end_key) {
  const uint64_t shift = row_count() - runs.offsets[first_key];
  for (uint64_t number = first_key; number < end_key; ++number) keys_.add(runs.directory.keys[number]);
  offsets_.add_each(first_key + 1, end_key + 1,
                    [shift, old = runs.offsets](uint64_t number) { return old[number] + shift; });
  add_rows(runs, runs.offsets[first_key], runs.offsets[end_key]);
  ended_rows_ = row_count();
}

Runs RunsBuffer::finish() {
  // With one row for each key the offsets take no room, and code that knows so reads none.
  const bool has_one_row_per_key = keys_.size() == row_count();
  if (has_one_row_per_key) offsets_ = NumberBuffer(IdWidth::wide);
  Runs runs{keys_.finish(), has_one_row_per_key ? PackedArray::identity() : offsets_.view()};
  for (size_t column = 0; column < columns_.size(); ++column) runs.columns[column] = columns_[column].view();
  return runs;
}

}  // namespace asterism::storage
