#include "runtime/collectors/sorted_rows.h"

namespace asterism {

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
  if (!spec_.limit) {
    batch.credit.reset();
    const std::lock_guard lock(mutex_);
    return keep(std::move(batch));
  }
  const bool is_complete = spec_.presorted && completes_the_limit(batch);
  keep_candidates(std::move(batch));
  if (is_complete) finish();
}

void SortedRows::keep_candidates(Batch batch) {
  std::unique_lock lock(mutex_);
  const std::vector<Value> bound = last_kept_;
  lock.unlock();
  const IdSpan losers = bound.empty() ? IdSpan{} : ids_behind(bound.data());
  const size_t first_word = spec_.columns.front().word;
  size_t kept = 0;
  for (size_t row = 0; row < batch.rows && *spec_.limit != 0; ++row) {
    const Value* values = &batch.words[row * width()];
    if (values[first_word] - losers.begin < losers.size) continue;
    if (!bound.empty() && !row_precedes(values, bound.data(), spec_.columns, context().terms)) continue;
    for (size_t i = 0; i < width(); ++i) batch.words[kept * width() + i] = values[i];
    ++kept;
  }
  if (kept == 0) return;
  Batch survivors{Buffer(kept * width(), context().memory), kept};
  std::copy_n(batch.words.data(), kept * width(), survivors.words.data());
  lock.lock();
  keep(std::move(survivors));
  if (row_count_ > 256 && row_count_ / 3 > *spec_.limit) keep_best();
}

std::vector<Batch> SortedRows::take_batches() {
  row_count_ = 0;
  return std::exchange(batches_, {});
}

void SortedRows::keep(Batch batch) {
  row_count_ += batch.rows;
  batches_.push_back(std::move(batch));
  const uint64_t to_sort = row_count_ * RowOrder::bytes_per_row(spec_.columns.size());
  if (!context().memory.should_spill({row_count_ * width() * sizeof(Value) + to_sort, to_sort})) return;
  // The other senders wait for the mutex meanwhile, and so leave their cores and the memory to this sort.
  const std::vector<Batch> batches = take_batches();
  runs_.add(RowOrder(batches, spec_.columns, context()));
}

void SortedRows::keep_best() {
  const std::vector<Batch> batches = take_batches();
  Batch best{Buffer(*spec_.limit * width(), context().memory), *spec_.limit};
  RowOrder(batches, spec_.columns, context()).copy_rows(0, best);
  last_kept_.assign(best.words.data() + best.words.size() - width(), best.words.data() + best.words.size());
  row_count_ = best.rows;
  batches_.push_back(std::move(best));
}

void SortedRows::finish() {
  {
    const std::vector<Batch> batches = take_batches();
    const RowOrder order(batches, spec_.columns, context());
    if (runs_.empty()) {
      order.emit(std::min<uint64_t>(order.size(), spec_.limit.value_or(UINT64_MAX)));
    } else {
      runs_.add(order);
    }
  }
  if (!runs_.empty()) runs_.emit();
  context().output.complete();
}

}  // namespace asterism
