#pragma once

#include <array>
#include <span>

#include "runtime/collectors/collector.h"

namespace asterism {

/// Whether ORDER BY puts the one row before the other.
bool row_precedes(const Value* left, const Value* right, std::span<const collect::SortColumn> columns,
                  const TermTable& terms);

/// The order of ORDER BY over some rows. Each key becomes a number, and as many of those as fit share one word of a
/// radix sort.
class RowOrder {
 public:
  /// The batches outlive it.
  RowOrder(std::span<const Batch> batches, std::span<const collect::SortColumn> columns,
           const CollectorContext& context);

  /// The most that it holds for each row, beside the row itself: a record, and two or three pairs of words.
  static size_t bytes_per_row(size_t columns) { return (columns + 1 + 6) * sizeof(uint64_t); }

  size_t size() const { return starts_.back(); }
  /// How many rows do not come after that one.
  size_t rows_up_to(const Value* bound) const;
  /// Copies the rows from that place of the order on.
  void copy_rows(size_t first, Batch& batch) const;
  /// Emits the first `count` rows at the pace of the readers. Returns whether those want more.
  bool emit(size_t count) const;

 private:
  /// Packed ranks, and the address of the row once it has its place. Before that, of its record.
  using Entry = std::array<uint64_t, 2>;
  struct RankRange {
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;
  };

  /// A row's rank in each column, and then its address.
  uint64_t* record(size_t row) const { return records_.data() + row * (columns_.size() + 1); }
  /// In parallel. `visit` gets a batch's number, and the numbers of its first row and of the row after its last.
  template <class Visit>
  void for_each_batch(Visit visit) const;
  /// Returns whether `rank_of` had a rank for every value.
  template <class RankOf>
  bool try_ranks(size_t column, RankOf rank_of);
  void rank_by_comparing(size_t column);
  void rank(size_t column);
  /// The entries tie before `first_column`.
  void sort(size_t begin, size_t end, size_t first_column);

  const std::span<const collect::SortColumn> columns_;
  const CollectorContext& context_;
  const ParallelLoop in_parallel_;
  std::vector<size_t> starts_{0};  ///< Each batch's first row, and the number of rows.
  std::vector<RankRange> ranges_;
  Buffer records_;
  Buffer entries_;
  Buffer spare_;
};

}  // namespace asterism
