#pragma once

#include <mutex>
#include <vector>

#include "runtime/collectors/sorted_runs.h"

namespace asterism {

/// ORDER BY. With a limit, it holds little more than that many rows. Where memory is short, it writes sorted runs.
class SortedRows final : public Collector {
 public:
  SortedRows(const CollectorContext& context, const collect::Sort& spec)
      : Collector(context), spec_(spec), runs_(this->context(), spec) {}

  void add(Batch batch) override;
  void finish() override;

 private:
  struct IdSpan {
    uint64_t begin = 0;
    uint64_t size = 0;
  };
  /// Values of the first key that put a row after this one, whatever its other keys are.
  IdSpan ids_behind(const Value* row) const;
  void keep_candidates(Batch batch);
  // These need the mutex.
  void keep(Batch batch);
  void keep_best();
  std::vector<Batch> take_batches();
  /// For presorted rows. Whether no row after this batch can be among the first.
  bool completes_the_limit(const Batch& batch);

  const collect::Sort& spec_;
  uint64_t arrived_ = 0;  ///< Of presorted rows, which come from one thread at a time.
  Value key_at_limit_ = unbound;
  std::mutex mutex_;
  std::vector<Batch> batches_;
  size_t row_count_ = 0;
  SortedRuns runs_;
  std::vector<Value> last_kept_;  ///< Once the limit is filled, only rows before this one matter.
};

}  // namespace asterism
