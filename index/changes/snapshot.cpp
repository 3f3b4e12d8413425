#include "index/changes/snapshot.h"

#include <algorithm>

#include "frontend/bytes.h"
#include "index/changes/runs_buffer.h"
#include "index/paths/closure_graph.h"

namespace asterism {
namespace {

/// One name for all the ways to ask for the same rows.
RunsName canonical(RunsName name) {
  if (name.copy == Copy::replicated) return {replica_shard, name.permutation, name.property};
  if (!name.is_by_property()) name.property = TermId::none;
  return name;
}

std::shared_ptr<const Dictionary> dictionary_after(const Snapshot& before, const std::vector<NewTerm>& terms) {
  const uint64_t known = before.dictionary().view().late_count;
  before.late_terms().learn(known, terms);
  return before.late_terms().dictionary(known + terms.size());
}

/// Null if they stay the same.
std::shared_ptr<const std::vector<TermId>> graphs_after(const Store& before, const ChangeList<TermUse>& uses) {
  std::vector<TermId> changed;
  for (const Change<TermUse>& change : uses) {
    if (change.item.role == TermUse::Role::graph) changed.push_back(change.item.term);
  }
  if (changed.empty()) return nullptr;
  const auto graphs = std::make_shared<std::vector<TermId>>();
  std::ranges::set_symmetric_difference(before.named_graphs(), changed, std::back_inserter(*graphs));
  return graphs;
}

std::shared_ptr<const Prefixes> prefixes_after(const Store& before, const std::vector<NewPrefix>& added) {
  const auto prefixes = std::make_shared<Prefixes>(before.prefixes());
  for (const NewPrefix& prefix : added) prefixes->emplace_back(prefix.name, prefix.iri);
  std::ranges::sort(*prefixes);
  return prefixes;
}

/// The same runs, whose rows are numbered from `first_row` on.
Runs renumbered(Runs runs, uint64_t first_row) {
  const uint64_t shift = first_row - runs.offsets[0];
  runs.offsets.base += shift;
  for (PackedArray& column : runs.columns) column = column.from(-shift);
  return runs;
}

void apply_node_changes(const storage::Tier& tier, TermUse::Role role, std::vector<uint64_t>& bits) {
  if (tier.below() != nullptr) apply_node_changes(*tier.below(), role, bits);
  for (const Change<TermUse>& change : tier.own_uses()) {
    const auto id = static_cast<uint64_t>(change.item.term);
    if (change.item.role == role) bits[id / 64] ^= uint64_t{1} << (id % 64);
  }
}

}  // namespace

/// Gives whole arrays, for the readers that know nothing of layers.
class Snapshot::ChangedShard final : public Shard {
 public:
  ChangedShard(const Snapshot& snapshot, ShardId number) : snapshot_(snapshot), number_(number) {}

  Runs runs(Permutation permutation) const override { return snapshot_.merged_runs({number_, permutation}); }
  Runs runs(Permutation permutation, TermId property) const override {
    return property != TermId::none ? snapshot_.merged_runs({number_, permutation, property}) : Runs{};
  }
  Runs runs_with_subjects(TermId property) const override {
    if (!snapshot_.has_copy(Copy::with_subjects, property)) return {};
    return snapshot_.merged_runs({number_, Permutation::pos, property, Copy::with_subjects});
  }
  const PropertyRuns& property_runs(Permutation permutation) const override {
    return snapshot_.merged_property_runs(number_, permutation);
  }
  PropertyIndex reachability(TermId property, IndexedGraph graph, Direction direction) const override {
    return snapshot_.base().shard(number_).reachability(property, graph, direction);
  }

 private:
  const Snapshot& snapshot_;
  ShardId number_;
};

Snapshot::Snapshot(const std::shared_ptr<const Store>& base)
    : base_(base),
      late_terms_(std::make_shared<LateTerms>(base)),
      dictionary_(late_terms_->dictionary(0)),
      top_(std::make_shared<storage::Tier>(base)) {}

Snapshot::Snapshot(const Snapshot& before, const ChangeSet& changes)
    : base_(before.base_),
      late_terms_(before.late_terms_),
      dictionary_(changes.terms.empty() ? before.dictionary_ : dictionary_after(before, changes.terms)),
      top_(storage::Tier::stack(before.top_, changes, dictionary_)),
      graphs_(graphs_after(before, changes.uses)),
      prefixes_(changes.prefixes.empty() ? before.prefixes_ : prefixes_after(before, changes.prefixes)) {
  if (!graphs_) graphs_ = before.graphs_;
  merged_.inherit(before.merged_,
                  [&](RunsName name) { return to(name.property).version == before.to(name.property).version; });
}

std::optional<TermId> Snapshot::path_index(std::string_view key) const {
  const std::optional<TermId> index = base_->path_index(key);
  if (!index || changes() == nullptr) return index;
  const auto graph = from_bytes<ClosureGraph>(key);
  return versions_of_edges(graph, *this) == versions_of_edges(graph, *base_) ? index : std::nullopt;
}

const Shard& Snapshot::shard(ShardId shard) const {
  const Shard& stored = base_->shard(shard);
  if (top_->below() == nullptr) return stored;
  return shards_.get(shard, [&] { return std::make_shared<ChangedShard>(*this, shard); });
}

PropertyChanges Snapshot::to(TermId property) const {
  PropertyChanges changes = top_->summary_of(property).changes;
  // A property's own id may be late too, and so may a graph's.
  if (property == TermId::none)
    changes.adds_late_subjects = changes.adds_late_objects = dictionary_->view().late_count != 0;
  return changes;
}

const RunsLayer& Snapshot::layers(RunsName name) const { return top_->layers(canonical(name)); }

const RunsPieces& Snapshot::pieces(RunsName name) const {
  return pieces_.get(canonical(name), [&] { return storage::make_pieces(layers(name)); });
}

Runs Snapshot::merged_runs(RunsName name) const {
  if (to(name.property).version == 0) return base_->runs(name.shard, name.permutation, name.property, name.copy);
  return merged_.get(name, [&] { return storage::merge_pieces(name, top_->row_form(), pieces(name)); });
}

const PropertyRuns& Snapshot::merged_property_runs(ShardId shard, Permutation permutation) const {
  return property_runs_.get({shard, permutation}, [&] {
    const KeyDirectory& stored = base_->shard(shard).property_runs(permutation).directory;
    std::vector<TermId> properties = top_->changed_properties();
    if (shard == replica_shard) std::erase_if(properties, [&](TermId id) { return !has_copy(Copy::replicated, id); });
    for (uint64_t number = 0; number < stored.key_count; ++number) properties.push_back(TermId{stored.keys[number]});
    std::ranges::sort(properties);
    properties.erase(std::unique(properties.begin(), properties.end()), properties.end());

    struct Arrays {
      storage::KeyBuffer keys;
      std::vector<Runs> runs;
      PropertyRuns view;
    };
    const auto made = std::make_shared<Arrays>();
    uint64_t rows = 0;
    for (const TermId property : properties) {
      const Runs runs = merged_runs({shard, permutation, property});
      if (runs.directory.key_count == 0) continue;
      made->keys.add(static_cast<uint64_t>(property));
      // A scan of all properties takes their rows for one sequence.
      made->runs.push_back(renumbered(runs, rows));
      rows += runs.row_count();
    }
    made->view = {made->keys.finish(), made->runs.data()};
    return std::shared_ptr<const PropertyRuns>(made, &made->view);
  });
}

const uint64_t* Snapshot::node_bits(IndexedGraph graph) const {
  const auto make = [&] {
    const DictionaryView& view = dictionary_->view();
    const auto bits = std::make_shared<NodeBits>(dictionary_->size() / 64 + 1);
    std::copy_n(view.nodes[static_cast<size_t>(graph)], (view.first_late() + 63) / 64, bits->data());
    const bool is_default = graph == IndexedGraph::default_graph;
    apply_node_changes(*top_, is_default ? TermUse::Role::default_graph_node : TermUse::Role::node, *bits);
    return bits;
  };
  return nodes_.get(graph, make).data();
}

}  // namespace asterism
