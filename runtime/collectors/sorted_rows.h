#pragma once

#include <mutex>
#include <vector>

#include "runtime/collectors/gathering.h"

namespace asterism {

/// ORDER BY. With a limit, it holds little more than that many rows.
class SortedRows final : public Gathering {
 public:
  SortedRows(const CollectorContext& context, const collect::Sort& spec) : Gathering(context), spec_(spec) {}

  void add(Batch batch) override;
  void finish() override;

 private:
  struct IdSpan {
    uint64_t begin = 0;
    uint64_t size = 0;
  };
  /// Values of the first key that put a row after this one, whatever its other keys are.
  IdSpan ids_behind(const Value* row) const;
  bool precedes(const Value* a, const Value* b) const;
  void keep_candidates(Batch batch);
  void keep_best();
  /// For presorted rows. Whether no row after this batch can be among the first.
  bool completes_the_limit(const Batch& batch);

  const collect::Sort& spec_;
  uint64_t arrived_ = 0;  ///< Of presorted rows, which come from one thread at a time.
  Value key_at_limit_ = unbound;
  std::mutex pruning_;
  std::vector<Value> last_kept_;  ///< Once the limit is filled, only rows before this one matter.
};

}  // namespace asterism
