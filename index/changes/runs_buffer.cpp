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

void RunsBuffer::end_run(uint64_t key) {
  const uint64_t rows = columns_.front().size();
  if (std::exchange(ended_rows_, rows) == rows) return;
  keys_.add(key);
  offsets_.add(rows);
}

Runs RunsBuffer::finish() {
  Runs runs{keys_.finish(), offsets_.view()};
  for (size_t column = 0; column < columns_.size(); ++column) runs.columns[column] = columns_[column].view();
  return runs;
}

}  // namespace asterism::storage
