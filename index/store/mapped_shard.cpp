#include "index/store/mapped_shard.h"

#include <algorithm>

namespace asterism::storage {

MappedShard::MappedShard(const File& folder, const ShardLayout& layout, ReachFormat format)
    : subjects_(folder, side_name(End::subject), layout.subjects),
      objects_(folder, side_name(End::object), layout.objects),
      reach_format_(format),
      reachability_(required_entry(folder, reachability_name), layout.reachability.file),
      entries_(reachability_.array<ReachabilityEntry>(layout.reachability.entries)) {
  if (layout.hubs) hubs_.emplace(folder, hubs_name, *layout.hubs);
}

Runs MappedShard::runs(Permutation permutation) const {
  switch (permutation) {
    case Permutation::spo: return subjects_.then_property();
    case Permutation::sop: return subjects_.then_other_end();
    case Permutation::ops: return objects_.then_property();
    case Permutation::osp: return objects_.then_other_end();
    case Permutation::gspo: return subjects_.by_graph();
    case Permutation::pso:
    case Permutation::pos: break;
  }
  throw Error(ErrorKind::internal, "PSO and POS are read one property at a time");
}

const MappedSide& MappedShard::side_by_property(Permutation permutation) const {
  if (permutation == Permutation::pso) return subjects_;
  if (permutation == Permutation::pos) return objects_;
  throw Error(ErrorKind::internal, "only PSO and POS are read by property");
}

Runs MappedShard::runs(Permutation permutation, TermId property) const {
  return side_by_property(permutation).of_property(static_cast<uint64_t>(property));
}

Runs MappedShard::runs_with_subjects(TermId property) const {
  return hubs_ ? hubs_->of_property(static_cast<uint64_t>(property)) : Runs{};
}

const PropertyRuns& MappedShard::property_runs(Permutation permutation) const {
  return side_by_property(permutation).property_runs();
}

PropertyIndex MappedShard::reachability(TermId property, IndexedGraph graph, Direction direction) const {
  const auto id = static_cast<uint64_t>(property);
  const auto entry = std::ranges::lower_bound(entries_, id, {}, &ReachabilityEntry::property);
  Extent index;
  if (entry != entries_.end() && entry->property == id) {
    index = graph == IndexedGraph::default_graph ? entry->default_graph : entry->all_graphs;
  }
  if (index.size == 0) throw Error(ErrorKind::internal, "the property has no reachability index");
  return open_property_index(reachability_.bytes(index), direction, reach_format_);
}

}  // namespace asterism::storage
