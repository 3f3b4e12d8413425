#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "index/spill/page_array.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// Sorts arrays of three or four ids, through sorted runs if they do not fit in a tenth of the memory limit.
/// It needs as much again while it sorts. Whatever order the rows already have makes it faster. Repeats stay.
template <class Row>
class RowSorter {
 public:
  /// More rows than expected only cost another run.
  RowSorter(Workspace& workspace, uint64_t expected_rows)
      : workspace_(workspace),
        rows_(std::clamp<uint64_t>(expected_rows, 1, workspace.memory_limit() / 10 / sizeof(Row))) {}

  void push(const Row& row) {
    if (count_ == rows_.size()) spill_run();
    rows_[count_++] = row;
  }

  /// Passes on all rows in ascending order, in batches. Call it once.
  void drain(const std::function<void(std::span<const Row>)>& consume);

 private:
  void sort_rows();
  void spill_run();

  Workspace& workspace_;
  PageArray<Row> rows_;
  size_t count_ = 0;
  std::vector<Spool> runs_;
};

extern template class RowSorter<std::array<uint32_t, 3>>;
extern template class RowSorter<std::array<uint32_t, 4>>;
extern template class RowSorter<std::array<uint64_t, 3>>;
extern template class RowSorter<std::array<uint64_t, 4>>;

}  // namespace asterism::storage
