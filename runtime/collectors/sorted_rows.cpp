#include "runtime/collectors/sorted_rows.h"

#include "runtime/collectors/parallel_sort.h"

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
  if (!is_stored(value)) return {};
  // The ids next to it may be other spellings of its value, which tie with it.
  const uint64_t end = context().terms.dictionary().size() + 1;
  Value edge = value;
  while (edge != 0 && edge != end && !context().terms.differ_in_value(edge, value)) column.descending ? --edge : ++edge;
  return column.descending ? IdSpan{0, edge + 1} : IdSpan{edge, end - edge};
}

void SortedRows::add(Batch batch) {
  if (!spec_.limit) return Gathering::add(std::move(batch));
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
  const Buffer entries = sort();
  Batch best{Buffer(*spec_.limit * width(), context().memory), *spec_.limit};
  for (size_t i = 0; i < best.rows; ++i) std::copy_n(entries.as<Entry>()[i].row, width(), &best.words[i * width()]);
  last_kept_.assign(best.words.data() + best.words.size() - width(), best.words.data() + best.words.size());
  take_batches();
  Gathering::add(std::move(best));
}

void SortedRows::rank_column(const collect::SortColumn& column, uint64_t* ranks, size_t stride) const {
  const TermTable& terms = context().terms;
  const uint64_t flip = column.descending ? UINT64_MAX : 0;
  const auto& starts = terms.dictionary().view().class_starts;
  const uint64_t first_spelled = starts[static_cast<size_t>(TermClass::numeric)];
  const uint64_t last_spelled = starts[static_cast<size_t>(TermClass::string)];
  // Ids are in order, and only numbers, booleans and times can be equal without being the same.
  const bool ties_matter = &column != &spec_.columns.back();
  bool ids_suffice = true;
  size_t count = 0;
  for_each_row([&](const Value* row) {
    const Value value = row[column.word];
    ids_suffice &= value < interned_tag && !(ties_matter && value >= first_spelled && value < last_spelled);
    ranks[count++ * stride] = value ^ flip;
  });
  if (ids_suffice) return;

  struct Cell {
    Value value;
    size_t row;
  };
  const Buffer buffer(2 * count, context().memory);
  Cell* const cells = buffer.as<Cell>();
  for (size_t row = 0; row < count; ++row) cells[row] = {ranks[row * stride] ^ flip, row};
  parallel_sort(
      cells, count, [&](const Cell& a, const Cell& b) { return terms.compare(a.value, b.value) < 0; }, context());
  uint64_t rank = 0;
  for (size_t i = 0; i < count; ++i) {
    if (i % batch_words == 0) context().stop.check();
    rank += i != 0 && terms.differ_in_value(cells[i - 1].value, cells[i].value) ? 1 : 0;
    ranks[cells[i].row * stride] = rank ^ flip;
  }
}

Buffer SortedRows::sort() const {
  const size_t count = row_count();
  const size_t columns = spec_.columns.size();
  const Buffer ranks(count * columns, context().memory);
  for (size_t i = 0; i < columns; ++i) rank_column(spec_.columns[i], ranks.data() + i, columns);

  Buffer entries(count * sizeof(Entry) / 8, context().memory);
  size_t index = 0;
  for_each_row([&](const Value* row) {
    entries.as<Entry>()[index] = {ranks[index * columns], row, ranks.data() + index * columns + 1};
    ++index;
  });
  const auto less = [others = columns - 1](const Entry& a, const Entry& b) {
    if (a.first_rank != b.first_rank) return a.first_rank < b.first_rank;
    return std::lexicographical_compare(a.other_ranks, a.other_ranks + others, b.other_ranks, b.other_ranks + others);
  };
  parallel_sort(entries.as<Entry>(), count, less, context());
  return entries;
}

void SortedRows::finish() {
  const Buffer entries = sort();
  emit_rows(context(), std::min<uint64_t>(row_count(), spec_.limit.value_or(UINT64_MAX)),
            [&](size_t index, Value* row) { std::copy_n(entries.as<Entry>()[index].row, width(), row); });
  take_batches();
  context().output.complete();
}

}  // namespace asterism
