#include "runtime/collectors/spilled_groups.h"

#include <algorithm>

namespace asterism {
namespace {

constexpr unsigned group_part_bits = 7;

}  // namespace

SpilledGroups::SpilledGroups(const CollectorContext& context, const collect::Groups& spec, unsigned level)
    : context_(context), spec_(spec), level_(level), partitions_(size_t{1} << group_part_bits, context.memory) {}

void SpilledGroups::add(const GroupTable& groups) {
  Partitions::Writer writer(partitions_, context_.workforce.threads);
  std::string record;
  for (size_t number = 0; number < groups.size(); ++number) {
    if (number % batch_words == 0) context_.stop.check();
    uint64_t* const entry = groups.entry(number);
    record.clear();
    groups.save(entry, record);
    // The tables themselves use the hashes of levels 0 and 1.
    const uint64_t hash = hash_at_level(level_ + 2, GroupTable::keys_of(entry), spec_.keys);
    writer.add(hash >> (64 - group_part_bits), record);
  }
  writer.finish();
}

std::unique_ptr<SpilledGroups> SpilledGroups::merge_part(Partitions::Part part,
                                                         const std::function<void(GroupTable&)>& take) const {
  std::unique_ptr<SpilledGroups> overflow;
  const auto spill_again = [&](const GroupTable& groups) {
    if (!overflow) overflow = std::make_unique<SpilledGroups>(context_, spec_, level_ + 1);
    overflow->add(groups);
  };
  GroupTable table(spec_, context_.terms, context_.memory, context_.stop, {spill_again, level_ + 1});
  std::string records;
  for (SpillBlock& stored : part) {
    context_.stop.check();
    const SpillBlock block = std::move(stored);
    records.resize(block.size());
    block.read(0, std::as_writable_bytes(std::span(records)));
    table.absorb_saved(records);
  }
  overflow ? spill_again(table) : take(table);
  return overflow;
}

void SpilledGroups::merge(const std::function<void(GroupTable&)>& take) {
  std::vector<Partitions::Part> parts = partitions_.take_parts();
  std::erase_if(parts, [](const Partitions::Part& part) { return part.empty(); });
  const size_t threads = context_.workforce.threads;
  for (size_t first = 0; first < parts.size() && context_.output.await_readers(); first += threads) {
    std::vector<std::unique_ptr<SpilledGroups>> overflows(std::min(threads, parts.size() - first));
    context_.parallel_loop()(
        overflows.size(), [&](size_t index) { overflows[index] = merge_part(std::move(parts[first + index]), take); });
    for (const std::unique_ptr<SpilledGroups>& overflow : overflows) {
      if (overflow) overflow->merge(take);
    }
  }
}

}  // namespace asterism
