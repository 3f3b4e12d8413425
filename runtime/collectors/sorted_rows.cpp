#include "runtime/collectors/sorted_rows.h"

#include "runtime/collectors/row_order.h"

namespace asterism {

bool SortedRows::precedes(const Value* a, const Value* b) const {
  const TermTable& terms = context().terms;
  for (const collect::SortColumn& column : spec_.columns) {
    if (!terms.differ_in_value(a[column.word], b[column.word])) continue;
    return (terms.compare(a[column.word], b[column.word]) < 0) != column.descending;
  }
  return false;
}

SortedRows::IdSpan SortedRows::ids_behind(const Value* row) const {
  const collect::SortColumn& column = spec_.columns.front();
  const Value value = row[column.word];
  if (value == unbound || value >= context().terms.view().first_late()) return {};
  const auto sorted = context().terms.ids_sorted_with(value);
  // The ids next to it may be other spellings of its value, which tie with it.
  Value edge = value;
  while (sorted.has(edge) && !context().terms.differ_in_value(edge, value)) column.descending ? --edge : ++edge;
  if (!sorted.has(edge)) return {};
  return column.descending ? IdSpan{sorted.begin, edge + 1 - sorted.begin} : IdSpan{edge, sorted.end - edge};
}

bool SortedRows::completes_the_limit(const Batch& batch) {
  const auto key_of = [&](size_t row) { return batch.words[row * width() + spec_.columns.front().word]; };
  const uint64_t before = std::exchange(arrived_, arrived_ + batch.rows);
  if (arrived_ < *spec_.limit) return false;
  if (spec_.columns.size() == 1 || *spec_.limit == 0) return true;
  // Rows that tie on the first key may still come before it by the others.
  if (before < *spec_.limit) key_at_limit_ = key_of(*spec_.limit - before - 1);
  return context().terms.differ_in_value(key_at_limit_, key_of(batch.rows - 1));
}

void SortedRows::add(Batch batch) {
  if (!spec_.limit) return Gathering::add(std::move(batch));
  const bool is_complete = spec_.presorted && completes_the_limit(batch);
  keep_candidates(std::move(batch));
  if (is_complete) finish();
}

void SortedRows::keep_candidates(Batch batch) {
  std::unique_lock lock(pruning_);
  const std::vector<Value> bound = last_kept_;
  lock.unlock();
  const IdSpan losers = bound.empty() ? IdSpan{} : ids_behind(bound.data());
  const size_t first_word = spec_.columns.front().word;
  size_t kept = 0;
  for (size_t row = 0; row < batch.rows && *spec_.limit != 0; ++row) {
    const Value* values = &batch.words[row * width()];
    if (values[first_word] - losers.begin < losers.size) continue;
    if (!bound.empty() && !precedes(values, bound.data())) continue;
    for (size_t i = 0; i < width(); ++i) batch.words[kept * width() + i] = values[i];
    ++kept;
  }
  if (kept == 0) return;
  Batch survivors{Buffer(kept * width(), context().memory), kept};
  std::copy_n(batch.words.data(), kept * width(), survivors.words.data());
  lock.lock();
  Gathering::add(std::move(survivors));
  if (row_count() > 256 && row_count() / 3 > *spec_.limit) keep_best();
}

void SortedRows::keep_best() {
  const std::vector<Batch> batches = take_batches();
  Batch best{Buffer(*spec_.limit * width(), context().memory), *spec_.limit};
  RowOrder(batches, spec_.columns, context()).copy_rows(0, best);
  last_kept_.assign(best.words.data() + best.words.size() - width(), best.words.data() + best.words.size());
  Gathering::add(std::move(best));
}

void SortedRows::finish() {
  constexpr size_t batches_at_once = 128;
  const size_t count = std::min<uint64_t>(row_count(), spec_.limit.value_or(UINT64_MAX));
  const size_t rows = batch_rows(width());
  const std::vector<Batch> batches = take_batches();
  const RowOrder order(batches, spec_.columns, context());
  for (size_t first = 0; first < count; first += batches_at_once * rows) {
    std::vector<Batch> sorted(std::min(batches_at_once, (count - first + rows - 1) / rows));
    context().parallel_loop()(sorted.size(), [&](size_t index) {
      const size_t size = std::min(rows, count - first - index * rows);
      sorted[index] = {Buffer(size * width(), context().memory), size};
      order.copy_rows(first + index * rows, sorted[index]);
    });
    for (Batch& batch : sorted) context().output.emit(std::move(batch));
  }
  context().output.complete();
}

}  // namespace asterism
