#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "runtime/collectors/collector.h"
#include "runtime/collectors/group_table.h"
#include "runtime/collectors/partitions.h"

namespace asterism {

/// Partial groups on disk, divided by the hash of their keys, so that each part can be merged by itself. A part whose
/// groups do not fit either is divided again.
class SpilledGroups {
 public:
  /// `level` says how often the groups have been on disk before.
  SpilledGroups(const CollectorContext& context, const collect::Groups& spec, unsigned level = 0);

  /// Safe to use from many threads.
  void add(const GroupTable& groups);
  /// Passes on tables that together have each group once, on several threads, for as long as the readers want more.
  void merge(const std::function<void(GroupTable&)>& take);

 private:
  /// Returns the groups as they are on disk again, if they did not fit.
  std::unique_ptr<SpilledGroups> merge_part(Partitions::Part part, const std::function<void(GroupTable&)>& take) const;

  const CollectorContext& context_;
  const collect::Groups& spec_;
  const unsigned level_;
  Partitions partitions_;
};

}  // namespace asterism
