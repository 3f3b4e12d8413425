#pragma once

#include <map>
#include <mutex>

#include "runtime/collectors/collector.h"

namespace asterism {

/// OFFSET and LIMIT.
class SlicedRows final : public Collector {
 public:
  SlicedRows(const CollectorContext& context, const collect::Slice& slice);

  void add(Batch batch) override;

 private:
  void add_to_groups(Batch batch);

  const collect::Slice& slice_;
  std::mutex mutex_;
  uint64_t to_skip_;
  uint64_t to_keep_;
  std::map<std::vector<Value>, uint64_t> rows_by_group_;
};

}  // namespace asterism
