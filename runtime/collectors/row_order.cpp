#include "runtime/collectors/row_order.h"

#include <atomic>
#include <bit>

#include "frontend/values/temporal.h"
#include "index/radix_sort.h"
#include "runtime/collectors/parallel_sort.h"
#include "runtime/values/thread_scratch.h"

namespace asterism {
namespace {

const uint64_t* words_at(uint64_t address) { return std::bit_cast<const uint64_t*>(address); }

}  // namespace

bool row_precedes(const Value* left, const Value* right, std::span<const collect::SortColumn> columns,
                  const TermTable& terms) {
  for (const collect::SortColumn& column : columns) {
    if (!terms.differ_in_value(left[column.word], right[column.word])) continue;
    return (terms.compare(left[column.word], right[column.word]) < 0) != column.descending;
  }
  return false;
}

template <class Visit>
void RowOrder::for_each_batch(Visit visit) const {
  const size_t batches = starts_.size() - 1;
  const auto visit_one = [&](size_t batch) { visit(batch, starts_[batch], starts_[batch + 1]); };
  if (starts_.back() > batch_words) return in_parallel_(batches, visit_one);
  for (size_t batch = 0; batch < batches; ++batch) visit_one(batch);
}

RowOrder::RowOrder(std::span<const Batch> batches, std::span<const collect::SortColumn> columns,
                   const CollectorContext& context)
    : columns_(columns), context_(context), in_parallel_(context.parallel_loop()), ranges_(columns.size()) {
  for (const Batch& batch : batches) starts_.push_back(starts_.back() + batch.rows);
  const size_t count = starts_.back();
  if (count == 0) return;
  records_ = Buffer(count * (columns.size() + 1), context.memory);
  entries_ = Buffer(2 * count, context.memory);
  for_each_batch([&, width = context.channel.width](size_t batch, size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      record(row)[columns.size()] = std::bit_cast<uint64_t>(&batches[batch].words[(row - begin) * width]);
      entries_.as<Entry>()[row][1] = std::bit_cast<uint64_t>(record(row));
    }
  });
  for (size_t column = 0; column < columns.size(); ++column) rank(column);
  spare_ = Buffer(2 * count, context.memory);
  sort(0, count, 0);
  spare_ = {};
  records_ = {};
}

template <class RankOf>
bool RowOrder::try_ranks(size_t column, RankOf rank_of) {
  const uint64_t flip = columns_[column].descending ? UINT64_MAX : 0;
  const size_t address = columns_.size();
  const size_t word = columns_[column].word;
  std::vector<RankRange> ranges(starts_.size() - 1);
  std::atomic<bool> failed = false;
  for_each_batch([&](size_t batch, size_t begin, size_t end) {
    if (failed) return;
    RankRange range;
    for (uint64_t *row = record(begin), *last = record(end); row != last; row += address + 1) {
      const std::optional<uint64_t> found = rank_of(words_at(row[address])[word], row[column]);
      if (!found) return failed.store(true);
      const uint64_t rank = row[column] = *found ^ flip;
      range = {std::min(range.low, rank), std::max(range.high, rank)};
    }
    ranges[batch] = range;
  });
  ranges_[column] = {std::ranges::min(ranges, {}, &RankRange::low).low,
                     std::ranges::max(ranges, {}, &RankRange::high).high};
  return !failed;
}

void RowOrder::rank_by_comparing(size_t column) {
  struct Cell {
    Value value;
    uint64_t* rank;
  };
  const TermTable& terms = context_.terms;
  const size_t count = starts_.back();
  const Buffer buffer(2 * count, context_.memory);
  Cell* const cells = buffer.as<Cell>();
  for_each_batch([&](size_t /*batch*/, size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      cells[row] = {words_at(record(row)[columns_.size()])[columns_[column].word], record(row) + column};
    }
  });
  parallel_sort(
      cells, count, [&](const Cell& a, const Cell& b) { return terms.compare(a.value, b.value) < 0; }, context_);
  uint64_t rank = 0;
  for (size_t i = 0; i < count; ++i) {
    if (i % batch_words == 0) context_.stop.check();
    rank += i != 0 && terms.differ_in_value(cells[i - 1].value, cells[i].value) ? 1 : 0;
    *cells[i].rank = rank;
  }
}

void RowOrder::rank(size_t column) {
  using Rank = std::optional<uint64_t>;
  const TermTable& terms = context_.terms;
  const auto& starts = terms.dictionary().view().class_starts;
  // Ids are in order, and only numbers, booleans and times can be equal without being the same.
  const uint64_t first_spelled = starts[static_cast<size_t>(TermClass::numeric)];
  const uint64_t first_late = terms.view().first_late();
  const bool ties_matter = column + 1 != columns_.size();
  const uint64_t spelled = ties_matter ? starts[static_cast<size_t>(TermClass::string)] - first_spelled : 0;
  const auto times = terms.dictionary().literals().unordered_times();
  // Dates and dateTimes are each in order, but not together.
  const auto by_id_without = [&](TermClass left_out) {
    const uint64_t first = terms.view().start_of(left_out);
    const uint64_t count = terms.view().end_of(left_out) - first;
    return try_ranks(column, [=](Value value, uint64_t /*noted*/) {
      const bool is_rank =
          value < first_late && value - first_spelled >= spelled && value - first >= count && !times.has(value);
      return is_rank ? Rank(value) : std::nullopt;
    });
  };
  const auto by_integer = [&](Value value, uint64_t /*noted*/) {
    if (value == unbound) return Rank(0);
    const SmallNumber number = terms.small_number(value);
    const uint64_t biased = number.bits ^ uint64_t { 1 } << 63;
    return number.kind == SmallNumber::Kind::integer && biased != 0 ? Rank(biased) : std::nullopt;
  };
  const auto by_time = [&](Value value, uint64_t /*noted*/) {
    if (value == unbound) return Rank(0);
    ThreadScratch scratch;
    const std::optional<xsd::Temporal> time = xsd::parse_temporal(terms.resolve(value, scratch.text()));
    return time ? xsd::sorting_word(*time) : std::nullopt;
  };
  if (by_id_without(TermClass::date) || by_id_without(TermClass::date_time)) return;
  if (try_ranks(column, by_integer) || try_ranks(column, by_time)) return;
  rank_by_comparing(column);
  try_ranks(column, [](Value /*value*/, uint64_t noted) { return Rank(noted); });
}

void RowOrder::sort(size_t begin, size_t end, size_t first_column) {
  const auto bits_of = [&](size_t column) -> unsigned {
    return std::bit_width(ranges_[column].high - ranges_[column].low);
  };
  size_t end_column = first_column + 1;
  for (unsigned bits = bits_of(first_column); end_column < columns_.size() && bits + bits_of(end_column) < 64;) {
    bits += bits_of(end_column++);
  }
  const bool is_last = end_column == columns_.size();
  Entry* const entries = entries_.as<Entry>();
  const auto pack = [&](size_t from, size_t to) {
    for (Entry& entry : std::span(entries + from, to - from)) {
      const uint64_t* const ranks = words_at(entry[1]);
      uint64_t key = ranks[first_column] - ranges_[first_column].low;
      for (size_t i = first_column + 1; i < end_column; ++i) key = key << bits_of(i) | (ranks[i] - ranges_[i].low);
      entry = {key, is_last ? ranks[end_column] : entry[1]};
    }
  };
  if (end - begin <= batch_words) {
    pack(begin, end);
  } else {
    in_parallel_((end - begin + batch_words - 1) / batch_words, [&](size_t part) {
      pack(begin + part * batch_words, std::min(end, begin + (part + 1) * batch_words));
    });
  }
  RadixSort<Entry>(in_parallel_).sort(entries + begin, spare_.as<Entry>() + begin, end - begin);
  for (size_t tied = begin; !is_last && begin < end; begin = tied) {
    context_.stop.check();
    while (tied < end && entries[tied][0] == entries[begin][0]) ++tied;
    if (tied - begin > 1) {
      sort(begin, tied, end_column);
    } else {
      entries[begin][1] = words_at(entries[begin][1])[columns_.size()];
    }
  }
}

size_t RowOrder::rows_up_to(const Value* bound) const {
  const std::span<const Entry> entries(entries_.as<Entry>(), size());
  const auto is_up_to = [&](const Entry& entry) {
    return !row_precedes(bound, words_at(entry[1]), columns_, context_.terms);
  };
  return std::ranges::partition_point(entries, is_up_to) - entries.begin();
}

bool RowOrder::emit(size_t count) const {
  const size_t width = context_.channel.width;
  const size_t rows = batch_rows(width);
  const size_t at_once = context_.batches_at_once();
  for (size_t first = 0; first < count; first += at_once * rows) {
    if (!context_.output.await_readers()) return false;
    std::vector<Batch> sorted(std::min(at_once, (count - first + rows - 1) / rows));
    in_parallel_(sorted.size(), [&](size_t index) {
      const size_t size = std::min(rows, count - first - index * rows);
      sorted[index] = {Buffer(size * width, context_.memory), size};
      copy_rows(first + index * rows, sorted[index]);
    });
    for (Batch& batch : sorted) context_.output.emit(std::move(batch));
  }
  return true;
}

void RowOrder::copy_rows(size_t first, Batch& batch) const {
  const size_t width = context_.channel.width;
  Value* out = batch.words.data();
  for (const Entry& entry : std::span(entries_.as<Entry>() + first, batch.rows)) {
    const Value* const row = words_at(entry[1]);
    for (size_t i = 0; i < width; ++i) *out++ = row[i];
  }
}

}  // namespace asterism
