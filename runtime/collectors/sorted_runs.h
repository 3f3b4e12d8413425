#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <vector>

#include "runtime/collectors/row_order.h"
#include "runtime/spill/spill_file.h"

namespace asterism {

/// The rows of an ORDER BY on disk, in runs that are each sorted.
///
/// Runs are not merged row by row, which would take one thread and compare terms. Their blocks are read in the order of
/// their first rows, many at a time, and sorted again as in memory. All rows up to the first of the next block are then
/// final, and at most one block's rows of each run stay for the next step.
class SortedRuns {
 public:
  SortedRuns(const CollectorContext& context, const collect::Sort& spec);

  bool empty() const { return runs_.empty(); }
  /// Writes the rows as a run.
  void add(const RowOrder& order);
  /// Emits the rows of all runs in order, up to the sort's limit.
  void emit();

 private:
  struct Block {
    std::optional<SpillBlock> rows;  ///< Gone once they have been read.
    std::vector<Value> first_row;
  };
  using Run = std::vector<Block>;
  /// Gets the next rows of a merge, which are the first `count` of the order. Returns whether it wants more.
  using Take = std::function<bool(const RowOrder& order, size_t count)>;

  size_t width() const { return context_.channel.width; }
  uint64_t most_rows() const { return spec_.limit.value_or(UINT64_MAX); }
  /// How many blocks can be sorted at once in the memory that is free.
  size_t blocks_per_step() const;
  void append(Run& run, const RowOrder& order, size_t count) const;
  /// Removes that many runs, and returns their blocks in the order of their first rows.
  std::vector<Block> take_blocks(size_t runs);
  void merge(size_t runs, size_t step_blocks, const Take& take);

  const CollectorContext& context_;
  const collect::Sort& spec_;
  const size_t block_rows_;
  std::deque<Run> runs_;
};

}  // namespace asterism
