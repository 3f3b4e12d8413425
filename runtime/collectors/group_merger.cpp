#include "runtime/collectors/group_merger.h"

#include <algorithm>
#include <bit>

#include "runtime/collectors/gathering.h"

namespace asterism {

namespace {

/// So many fit in a core's cache.
constexpr size_t groups_per_part = 4096;

}  // namespace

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

void GroupMerger::emit_groups(GroupTable& groups) const {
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
}

void GroupMerger::merge_by_parts(size_t groups) {
  Workforce& workforce = context().workforce;
  const unsigned bits = std::bit_width(std::max<size_t>(workforce.threads, groups / groups_per_part));
  workforce.pool.for_each(size_t{1} << bits, workforce.threads, [&](size_t part) {
    GroupTable merged(spec_, context().terms, context().memory, context().stop);
    merged.reserve((groups >> bits) / 2 + 1);
    for (const auto& table : tables_) merged.absorb_part(*table, part, bits);
    emit_groups(merged);
  });
}

void GroupMerger::merge_in_pairs(bool in_parallel) {
  Workforce& workforce = context().workforce;
  for (size_t gap = 1; gap < tables_.size(); gap *= 2) {
    workforce.pool.for_each((tables_.size() + gap - 1) / (2 * gap), in_parallel ? workforce.threads : 1,
                            [&](size_t pair) { tables_[2 * gap * pair]->absorb(*tables_[2 * gap * pair + gap]); });
  }
  emit_groups(first_table());
}

void GroupMerger::finish() {
  // The one group of a query without keys exists on the first shard alone.
  if (spec_.keys == 0 && context().shard != 0) return context().output.complete();
  size_t groups = 0;
  for (const auto& table : tables_) groups += table->size();
  // These keep state outside their groups, which several threads could not take apart at once.
  const auto shares_state = [](const AggregateSpec& aggregate) {
    return aggregate.distinct || aggregate.function == AggregateFunction::group_concat;
  };
  const bool many = groups > 2 * groups_per_part;
  const bool by_parts = many && tables_.size() > 1 && std::ranges::none_of(spec_.aggregates, shares_state);
  by_parts ? merge_by_parts(groups) : merge_in_pairs(many);
  tables_.clear();
  context().output.complete();
}

}  // namespace asterism
