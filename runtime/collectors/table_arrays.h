#pragma once

#include <span>

#include "runtime/collectors/collector.h"

namespace asterism {

/// The keys for which a join table, or a part of one, has a bit. As in JoinTableView.
struct TableKeyRange {
  uint64_t shift = 0;
  uint64_t first_key = 0;
  uint64_t rank_words = 0;

  uint64_t place_of(const Value* row) const { return (row[0] >> shift) - first_key; }
};

/// The arrays of a JoinTableView.
struct TableArrays {
  Buffer ranks;
  Buffer offsets;
  Buffer rows;
  uint64_t key_count = 0;
  uint64_t row_count = 0;

  /// About what they take for so many rows of the channel.
  static uint64_t bytes_for(uint64_t rows, size_t width, TableKeyRange keys) {
    return (rows * (width - 1) + keys.rank_words) * sizeof(Value) + rows * sizeof(uint32_t);
  }
};

/// All rows have their keys in the range.
TableArrays build_table(std::span<const Batch> batches, TableKeyRange keys, const CollectorContext& context,
                        unsigned threads);

/// The same for a table that does not fit in memory. The rows are first divided by their keys on disk, so that each
/// part is built in memory, and the arrays are written from start to end.
TableArrays build_table_in_parts(std::vector<Batch> batches, TableKeyRange keys, const CollectorContext& context);

}  // namespace asterism
