#pragma once

#include "runtime/collectors/row_set.h"

namespace asterism {

/// Passes on each row the first time that it comes, in the order of its batch. Those that had to wait on disk follow
/// at the end.
class DistinctRows final : public Collector {
 public:
  explicit DistinctRows(const CollectorContext& context) : Collector(context), seen_(this->context(), 0) {}

  void add(Batch batch) override { pass_new(seen_, std::move(batch)); }
  void finish() override;

 private:
  void pass_new(RowSet& seen, Batch batch) const;
  /// Passes on the rows that the set has held back.
  void sort_out(RowSet& seen) const;
  /// On all threads, for as long as the readers want more.
  void for_each_batch(const std::vector<SpillBlock>& blocks, const std::function<void(Batch)>& visit) const;

  RowSet seen_;
};

}  // namespace asterism
