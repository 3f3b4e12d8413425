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
    const GroupTable::Overflow overflow{std::bind_front(&GroupMerger::spill_groups, this)};
    tables_.push_back(std::make_unique<GroupTable>(spec_, context().terms, context().memory, context().stop, overflow));
  }
  return *tables_.front();
}

void GroupMerger::add_groups(std::unique_ptr<GroupTable> groups) {
  if (groups->should_spill(0)) return spill_groups(*groups);
  const std::lock_guard lock(mutex_);
  tables_.push_back(std::move(groups));
}

void GroupMerger::spill_groups(const GroupTable& groups) {
  std::call_once(spilling_, [&] { spilled_ = std::make_unique<SpilledGroups>(context(), spec_); });
  spilled_->add(groups);
}

void GroupMerger::add_message(uint32_t /*shard*/, std::string message) {
  const std::lock_guard lock(mutex_);
  first_table().absorb_encoded(message);
}

void GroupMerger::merge_part(size_t part, unsigned bits, Accumulators& accumulators) const {
  context().stop.check();
  std::vector<GroupTable::Tagged> groups;
  for (const auto& table : tables_) table->list_part(part, bits, groups);
  // A table with linear probing of the groups so far. A slot is a place in `groups`, plus 1.
  const unsigned slot_bits = std::bit_width(groups.size()) + 1;
  std::vector<uint32_t> slots(size_t{1} << slot_bits);
  const GroupTable& layout = *tables_.front();
  for (uint32_t place = 0; place < groups.size(); ++place) {
    const GroupTable::Tagged& group = groups[place];
    const auto is_same = [&](const GroupTable::Tagged& other) {
      return other.hash == group.hash && layout.has_keys(other.entry, GroupTable::keys_of(group.entry));
    };
    size_t position = uint64_t{group.hash} << (32 + bits) >> (64 - slot_bits);
    while (slots[position] != 0 && !is_same(groups[slots[position] - 1]))
      position = (position + 1) & (slots.size() - 1);
    if (slots[position] == 0) {
      slots[position] = place + 1;
      continue;
    }
    AggregateState* const states = layout.states_of(groups[slots[position] - 1].entry);
    for (size_t i = 0; i < accumulators.size(); ++i) accumulators[i].merge(states[i], layout.states_of(group.entry)[i]);
    GroupTable::retire(group.entry);
  }
}

void GroupMerger::emit_groups(const GroupTable& table, size_t begin, size_t end, Accumulators& accumulators) const {
  size_t count = 0;
  for (size_t number = begin; number < end; ++number) count += GroupTable::is_retired(table.entry(number)) ? 0 : 1;
  size_t next = begin;
  emit_rows(context(), count, [&](size_t /*index*/, Value* row) {
    while (GroupTable::is_retired(table.entry(next))) ++next;
    uint64_t* const entry = table.entry(next++);
    row[0] = unbound;
    for (size_t i = 0; i < spec_.keys; ++i) *row++ = GroupTable::keys_of(entry)[i];
    const AggregateState* state = table.states_of(entry);
    for (Accumulator& accumulator : accumulators) *row++ = accumulator.finish(*state++);
  });
}

void GroupMerger::finish_from_disk() {
  context().parallel_loop()(tables_.size(), [&](size_t index) { spilled_->add(*std::exchange(tables_[index], {})); });
  spilled_->merge([&](GroupTable& table) { emit_groups(table, 0, table.size(), table.accumulators()); });
}

void GroupMerger::finish_alone() {
  Accumulators& accumulators = first_table().accumulators();
  if (tables_.size() > 1) merge_part(0, 0, accumulators);
  for (const auto& table : tables_) emit_groups(*table, 0, table->size(), accumulators);
}

void GroupMerger::finish_in_parallel(size_t groups) {
  Workforce& workforce = context().workforce;
  const unsigned bits = std::bit_width(std::max<size_t>(workforce.threads, groups / groups_per_part));
  // Merged states may lie in the memory of these, so they last until all groups are emitted.
  std::vector<Accumulators> mergers(tables_.size() > 1 ? size_t{1} << bits : 0);
  workforce.pool.for_each(mergers.size(), workforce.threads, [&](size_t part) {
    mergers[part] = make_accumulators(spec_, context().terms, context().memory);
    merge_part(part, bits, mergers[part]);
  });

  std::vector<std::pair<const GroupTable*, size_t>> stretches;
  for (const auto& table : tables_) {
    for (size_t begin = 0; begin < table->size(); begin += groups_per_part) stretches.emplace_back(table.get(), begin);
  }
  const size_t at_once = std::max<size_t>(workforce.threads, context().batches_at_once());
  for (size_t first = 0; first < stretches.size() && context().output.await_readers(); first += at_once) {
    workforce.pool.for_each(std::min(at_once, stretches.size() - first), workforce.threads, [&](size_t index) {
      const auto [table, begin] = stretches[first + index];
      Accumulators accumulators = make_accumulators(spec_, context().terms, context().memory);
      emit_groups(*table, begin, std::min(begin + groups_per_part, table->size()), accumulators);
    });
  }
}

void GroupMerger::finish() {
  // The one group of a query without keys exists on the first shard alone.
  if (spec_.keys == 0 && context().shard != 0) return context().output.complete();
  size_t groups = 0;
  for (const auto& table : tables_) groups += table->size();
  if (spilled_) {
    finish_from_disk();
  } else if (groups > 2 * groups_per_part) {
    finish_in_parallel(groups);
  } else {
    finish_alone();
  }
  tables_.clear();
  context().output.complete();
}

}  // namespace asterism
