#include "engine/update/relabelling.h"

#include <algorithm>

#include "engine/query/answering.h"
#include "engine/query/query_run.h"

namespace asterism {
namespace {

// What else takes about as long as labelling so many edges.
constexpr uint64_t work_to_start_an_index = 4096;
constexpr uint64_t work_to_plan_a_query = 8192;
constexpr uint64_t merged_rows_per_edge = 16;

/// Has the snapshot make the copy or the layers that the binding reads.
void make_arrays(const Binding& binding, ShardId shard, const Store& store) {
  const auto name_of = [shard](const bind::Index& index) {
    return RunsName{shard, index.permutation, index.property, index.copy};
  };
  if (const auto* index = std::get_if<bind::Index>(&binding)) {
    store.runs(shard, index->permutation, index->property, index->copy);
  } else if (const auto* layers = std::get_if<bind::Layers>(&binding)) {
    store.changes()->layers(name_of(layers->index));
  } else if (const auto* pieces = std::get_if<bind::Pieces>(&binding)) {
    store.changes()->pieces(name_of(pieces->index));
  }
}

}  // namespace

uint64_t count_changed_edges(const ClosureGraph& graph, const ChangeList<Quad>& changes) {
  const auto property_of = [](const Change<Quad>& change) { return change.item.property; };
  uint64_t edges = 0;
  for (const PathTransition& transition : graph.transitions) {
    uint64_t listed = 0;
    for (const TermId property : transition.properties)
      listed += std::ranges::equal_range(changes, property, {}, property_of).size();
    edges += transition.negated ? changes.size() - std::min<uint64_t>(listed, changes.size()) : listed;
  }
  return edges;
}

bool Relabelling::spend(uint64_t work) {
  if (work > allowance_) return false;
  allowance_ -= work;
  return true;
}

void Relabelling::relabel(const std::shared_ptr<const IndexedClosure>& closure, uint64_t most_work) try {
  Edition& edition = version_.edition();
  if (!edition.indexes.is_missing(*closure, version_.snapshot())) return;
  const uint64_t edges = count_edges(closure->graph, version_.snapshot());
  // Nobody has asked for this index yet, so building it must leave most of the memory to the queries.
  const uint64_t ranks = std::max<uint64_t>(1, version_.placement().hosts());
  if (edges * building_bytes_per_edge / ranks > version_.engine().resources.kept_indexes.limit()) return;
  const uint64_t work = work_to_start_an_index + edges;
  if (work > most_work || !spend(work)) return;
  Watchdog::Watch watch(version_.engine().watchdog, stop_, std::nullopt);
  build_index(version_, *closure, pace_, watch);
  edition.closures.note_relabelled(*closure);
  relabelled_.push_back(closure);
} catch (const std::exception&) {
  return;
}

void Relabelling::prepare(const ClosureQuery& query) {
  const Snapshot& snapshot = version_.snapshot();
  uint64_t merged_rows = 0;
  for (const TermId property : query.read_in_whole) {
    if (!snapshot.has_changed(property)) continue;
    const Statistics& statistics = snapshot.statistics();
    merged_rows += (property == TermId::none ? statistics.totals() : statistics.counts(property)).triples;
  }
  if (!spend(work_to_plan_a_query + merged_rows / merged_rows_per_edge)) return;
  Watchdog::Watch watch(version_.engine().watchdog, stop_, query.options.timeout_seconds);
  const std::shared_ptr<const BoundQuery> bound = plan_ahead(version_, query.text, query.options, watch);
  // Workers make their own arrays and code, when the query comes.
  if (version_.engine().master) return;
  for (const Pipeline& pipeline : bound->program.pipelines) {
    for (const Binding& binding : pipeline.bindings) {
      for (uint32_t shard = 0; shard < snapshot.shard_count(); ++shard) make_arrays(binding, ShardId{shard}, snapshot);
    }
  }
  compile_ahead(version_, *bound, query.options.jit, watch.stop());
}

void Relabelling::finish() try {
  if (relabelled_.empty()) return;
  Edition& edition = version_.edition();
  for (const auto& closure : relabelled_) edition.indexes.drop_outdated(closure->key, version_.snapshot());
  for (const auto& query : edition.closures.queries_on(relabelled_)) prepare(*query);
} catch (const std::exception&) {
  return;
}

}  // namespace asterism
