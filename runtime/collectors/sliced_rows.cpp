#include "runtime/collectors/sliced_rows.h"

#include <cstring>

namespace asterism {

SlicedRows::SlicedRows(const CollectorContext& context, const collect::Slice& slice)
    : Collector(context), slice_(slice), to_skip_(slice.offset), to_keep_(slice.limit) {
  if (to_keep_ == 0) context.output.complete();
}

void SlicedRows::add(Batch batch) {
  const std::lock_guard lock(mutex_);
  if (!slice_.group_words.empty()) return add_to_groups(std::move(batch));
  const size_t skipped = std::min<uint64_t>(to_skip_, batch.rows);
  to_skip_ -= skipped;
  batch.rows = std::min<uint64_t>(to_keep_, batch.rows - skipped);
  if (batch.rows == 0) return;
  to_keep_ -= batch.rows;
  std::memmove(batch.words.data(), batch.words.data() + skipped * width(), batch.rows * width() * sizeof(Value));
  context().output.emit(std::move(batch));
  if (to_keep_ == 0) context().output.complete();
}

void SlicedRows::add_to_groups(Batch batch) {
  constexpr size_t bytes_of_an_entry = 96;
  std::vector<Value> group;
  size_t kept = 0;
  for (size_t index = 0; index < batch.rows; ++index) {
    const Value* const row = &batch.words[index * width()];
    group.clear();
    for (const uint32_t word : slice_.group_words) group.push_back(row[word]);
    const uint64_t before = rows_by_group_[group]++;
    if (before == 0) context().memory.grow(bytes_of_an_entry + group.size() * sizeof(Value));
    if (before >= slice_.offset && before - slice_.offset < slice_.limit)
      std::memmove(&batch.words[kept++ * width()], row, width() * sizeof(Value));
  }
  batch.rows = kept;
  if (kept != 0) context().output.emit(std::move(batch));
}

}  // namespace asterism
