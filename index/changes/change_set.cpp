#include "index/changes/change_set.h"

#include <iterator>

namespace asterism {

ChangeSet combine(std::span<ChangeSet> sets) {
  if (sets.empty()) return {};
  if (sets.size() == 1) return std::move(sets.front());
  // By halves, so that many small sets take no longer than sorting them would.
  ChangeSet all = combine(sets.first(sets.size() / 2));
  ChangeSet later = combine(sets.subspan(sets.size() / 2));
  std::ranges::move(later.terms, std::back_inserter(all.terms));
  std::ranges::move(later.prefixes, std::back_inserter(all.prefixes));
  all.quads = net_changes(all.quads, later.quads);
  all.uses = net_changes(all.uses, later.uses);
  return all;
}

}  // namespace asterism
