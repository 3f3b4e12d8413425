#include "optimizer/estimates/range_shares.h"

#include "optimizer/facts/id_search.h"

namespace asterism {

std::optional<RangeShares> shares_within(const IdRanges& ranges, const TriplePattern& pattern, Variable variable,
                                         const Store& store) {
  const std::optional<End> end = pattern.end_of(variable);
  if (!end) return std::nullopt;
  const auto* property = std::get_if<Constant>(&pattern.predicate);

  RangeShares found;
  bool has_counted = false;
  for (uint32_t number = 0; number < store.shard_count(); ++number) {
    if (!store.has_shard(ShardId{number})) continue;
    has_counted = true;
    const Runs runs = store.as_built().runs(ShardId{number}, pattern.keyed_by(*end),
                                            property != nullptr ? property->id : TermId::none);
    const auto rows_before = [&](uint64_t id) {
      return static_cast<double>(runs.offsets[runs.directory.keys.lower_bound(0, runs.directory.key_count, id)]);
    };
    found.triples += rows_before(UINT64_MAX) - rows_before(0);
    for (const auto& [ids, verdict] : ranges.candidates()) {
      (verdict == Verdict::holds ? found.holding : found.open) += rows_before(ids.end) - rows_before(ids.begin);
    }
  }
  if (!has_counted || (found.triples == 0 && store.changes() != nullptr)) return std::nullopt;
  found.holding /= std::max(1.0, found.triples);
  found.open /= std::max(1.0, found.triples);
  return found;
}

}  // namespace asterism
