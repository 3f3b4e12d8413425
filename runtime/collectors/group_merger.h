#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "runtime/collectors/collector.h"
#include "runtime/collectors/group_table.h"

namespace asterism {

/// Merges the partial groups of this shard's threads, or else those that shards have sent, and emits their results.
class GroupMerger final : public Collector {
 public:
  GroupMerger(const CollectorContext& context, const collect::Groups& spec) : Collector(context), spec_(spec) {}

  void add_groups(std::unique_ptr<GroupTable> groups) override;
  void add_message(uint32_t shard, std::string message) override;
  void finish() override;

 private:
  GroupTable& first_table();
  void emit_groups(GroupTable& groups) const;
  void merge_by_parts(size_t groups);
  void merge_in_pairs(bool in_parallel);

  const collect::Groups& spec_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<GroupTable>> tables_;
};

}  // namespace asterism
