#include "runtime/collectors/group_merger.h"

#include "runtime/collectors/gathering.h"

namespace asterism {

GroupTable& GroupMerger::first_table() {
  if (tables_.empty()) {
    tables_.push_back(std::make_unique<GroupTable>(spec_, context().terms, context().memory, context().stop));
  }
  return *tables_.front();
}

void GroupMerger::add_groups(std::unique_ptr<GroupTable> groups) {
  const std::lock_guard lock(mutex_);
  tables_.push_back(std::move(groups));
}

void GroupMerger::add_message(uint32_t /*shard*/, std::string message) {
  const std::lock_guard lock(mutex_);
  first_table().absorb_encoded(message);
}

void GroupMerger::finish() {
  // The one group of a query without keys exists on the first shard alone.
  if (spec_.keys == 0 && context().shard != 0) return context().output.complete();
  GroupTable& groups = first_table();
  Workforce& workforce = context().workforce;
  const bool large = groups.size() > 10000;
  for (size_t gap = 1; gap < tables_.size(); gap *= 2) {
    workforce.pool.for_each((tables_.size() + gap - 1) / (2 * gap), large ? workforce.threads : 1,
                            [&](size_t pair) { tables_[2 * gap * pair]->absorb(*tables_[2 * gap * pair + gap]); });
  }
  size_t slot = 0;
  emit_rows(context(), groups.size(), [&](size_t /*index*/, Value* row) {
    while (groups.entry_at(slot) == nullptr) ++slot;
    uint64_t* const entry = groups.entry_at(slot++);
    row[0] = unbound;
    std::copy_n(entry + 1, spec_.keys, row);
    for (size_t i = 0; i < spec_.aggregates.size(); ++i) {
      row[spec_.keys + i] = groups.accumulator(i).finish(groups.states_of(entry)[i]);
    }
  });
  tables_.clear();
  context().output.complete();
}

}  // namespace asterism
