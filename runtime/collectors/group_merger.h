#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "runtime/collectors/collector.h"
#include "runtime/collectors/spilled_groups.h"

namespace asterism {

/// Merges the partial groups of this shard's threads, or else those that shards have sent, and emits their results.
class GroupMerger final : public Collector {
 public:
  GroupMerger(const CollectorContext& context, const collect::Groups& spec) : Collector(context), spec_(spec) {}

  void add_groups(std::unique_ptr<GroupTable> groups) override;
  void spill_groups(const GroupTable& groups) override;
  void add_message(uint32_t shard, std::string message) override;
  void finish() override;

 private:
  GroupTable& first_table();
  /// Merges each group of one part of the hashes into the first table's entry that has its keys, and retires the
  /// others.
  void merge_part(size_t part, unsigned bits, Accumulators& accumulators) const;
  /// Those of a table's entries from `begin` to before `end` that are not retired.
  void emit_groups(const GroupTable& table, size_t begin, size_t end, Accumulators& accumulators) const;
  void finish_from_disk();
  void finish_alone();
  void finish_in_parallel(size_t groups);

  const collect::Groups& spec_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<GroupTable>> tables_;
  std::once_flag spilling_;
  std::unique_ptr<SpilledGroups> spilled_;
};

}  // namespace asterism
