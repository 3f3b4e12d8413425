#include "index/load/shards/reachability_writer.h"

#include <memory>
#include <utility>

#include "frontend/bytes.h"
#include "index/reachability/shard_edges.h"
#include "index/spill/array_file_writer.h"

namespace asterism::storage {
namespace {

/// One index, which serves both IndexedGraphs where they have the same edges.
struct IndexTask {
  uint64_t property = 0;
  bool for_default_graph = false;
  bool for_all_graphs = false;
  std::vector<PathTransition> transitions;
};

struct BoundaryMessage {
  uint32_t shard = 0;
  uint64_t task = 0;
  std::string summary;
};

struct ShardOutput {
  ShardOutput(BuiltShard& shard, const Workspace& workspace)
      : built(shard),
        sides(map_sides(shard, workspace)),
        file(workspace.folder() / shard_name(shard.shard) / reachability_name, workspace) {}

  void add(const IndexTask& task, const BuiltPropertyIndex& index) {
    if (entries.empty() || entries.back().property != task.property) {
      entries.push_back({task.property});
      built.statistics.reachability.push_back({task.property});
    }
    const Extent extent = file.add(index.bytes);
    if (task.for_default_graph) {
      entries.back().default_graph = extent;
      built.statistics.reachability.back().default_graph = index.figures;
    }
    if (task.for_all_graphs) {
      entries.back().all_graphs = extent;
      built.statistics.reachability.back().all_graphs = index.figures;
    }
  }

  BuiltShard& built;
  ShardSides sides;
  ArrayFileWriter file;
  std::vector<ReachabilityEntry> entries;
};

class ReachabilityWriter {
 public:
  ReachabilityWriter(std::span<BuiltShard> shards, const ShardJob& job, const Workspace& workspace)
      : job_(job), workspace_(workspace) {
    for (BuiltShard& shard : shards) {
      outputs_.push_back(std::make_unique<ShardOutput>(shard, workspace));
    }
  }

  void add(const IndexTask& task, uint64_t triples) {
    // An index is in the replica or on the shards, and never both.
    const bool is_replica = !outputs_.empty() && outputs_.front()->built.shard == replica_number;
    if (job_.plan.copies.has_replicated_index(TermId{task.property}) != is_replica) return;
    // Even the smallest index costs something on every shard.
    const uint64_t cost = triples + 16 * job_.plan.shard_count;
    if (batch_cost_ + cost > job_.plan.batch_triples) build_batch();
    batch_.push_back(task);
    batch_cost_ += cost;
  }

  void finish() {
    build_batch();
    for (const auto& output : outputs_) {
      ReachabilityLayout& layout = output->built.layout.reachability;
      layout.entries = output->file.add(bytes_of(output->entries));
      layout.file = output->file.finish();
    }
  }

 private:
  ShardEdges edges_of(const ShardOutput& output, const IndexTask& task) const {
    const ShardSides& sides = output.sides;
    const ShardTriples triples{
        .shard = ShardId{output.built.shard},
        .shard_count = job_.plan.shard_count,
        .owners = job_.owners,
        .id_limit = job_.plan.id_limit,
        .of_property = [&](End end, TermId id) { return sides.keyed_by(end).of_property(static_cast<uint64_t>(id)); },
        .of_all = [&](End end) -> const PropertyRuns& { return sides.keyed_by(end).property_runs(); }};
    ClosureGraph graph{task.transitions};
    if (!task.for_all_graphs) graph.graphs = {TermId::none};
    return shard_edges(graph, triples, workspace_.stop());
  }

  /// Every shard's boundary graph for each task.
  std::vector<std::vector<std::string>> exchange_boundaries() const {
    std::vector<std::vector<std::string>> summaries(batch_.size());
    if (job_.plan.shard_count == 1) return summaries;
    std::vector<BoundaryMessage> own(batch_.size() * outputs_.size());
    workspace_.parallel_for(own.size(), [&](size_t index) {
      const ShardOutput& output = *outputs_[index % outputs_.size()];
      const size_t task = index / outputs_.size();
      own[index] = {output.built.shard, task, summarize_boundary(edges_of(output, batch_[task]), workspace_.stop())};
    });
    for (std::vector<std::string>& of_task : summaries) of_task.resize(job_.plan.shard_count);
    for (const std::string& part : job_.all_gather(to_bytes(std::exchange(own, {})))) {
      for (BoundaryMessage& message : from_bytes<std::vector<BoundaryMessage>>(part)) {
        summaries.at(message.task).at(message.shard) = std::move(message.summary);
      }
    }
    return summaries;
  }

  void build_batch() {
    if (batch_.empty()) return;
    const std::vector<std::vector<std::string>> summaries = exchange_boundaries();
    // A compound graph may be as large as the whole property, so only as many shards as fit are built at once.
    const size_t step = std::max<uint64_t>(job_.plan.batch_triples / batch_cost_, 1);
    for (size_t first = 0; first < outputs_.size(); first += step) {
      const auto outputs = std::span(outputs_).subspan(first, std::min(step, outputs_.size() - first));
      std::vector<BuiltPropertyIndex> indexes(outputs.size() * batch_.size());
      workspace_.parallel_for(indexes.size(), [&](size_t index) {
        const size_t task = index % batch_.size();
        const std::vector<std::string_view> views(summaries[task].begin(), summaries[task].end());
        indexes[index] = build_property_index(edges_of(*outputs[index / batch_.size()], batch_[task]), views, {},
                                              workspace_.stop(), workspace_.team().loop());
      });
      for (size_t index = 0; index < indexes.size(); ++index) {
        outputs[index / batch_.size()]->add(batch_[index % batch_.size()], indexes[index]);
      }
    }
    batch_.clear();
    batch_cost_ = 0;
  }

  const ShardJob& job_;
  const Workspace& workspace_;
  std::vector<std::unique_ptr<ShardOutput>> outputs_;
  std::vector<IndexTask> batch_;
  uint64_t batch_cost_ = 0;
};

/// Of all the properties that the transitions match.
PropertyUse use_of(std::span<const PathTransition> transitions, std::span<const PropertyUse> properties) {
  PropertyUse sum;
  for (const PathTransition& transition : transitions) {
    for (const PropertyUse& use : properties) {
      if (std::ranges::binary_search(transition.properties, TermId{use.property}) == transition.negated) continue;
      sum.triples += use.triples;
      sum.in_named_graphs |= use.in_named_graphs;
    }
  }
  return sum;
}

}  // namespace

void write_reachability(std::span<BuiltShard> shards, std::span<const PropertyUse> properties, const ShardJob& job,
                        Workspace& workspace) {
  ReachabilityWriter writer(shards, job, workspace);
  for (const PropertyUse& use : properties) {
    if (!use.chains_in_all_graphs) continue;
    const std::vector<PathTransition> step{{.properties = {TermId{use.property}}}};
    if (use.in_named_graphs && use.chains_in_default_graph) writer.add({use.property, true, false, step}, use.triples);
    writer.add({use.property, !use.in_named_graphs, true, step}, use.triples);
  }
  for (size_t number = 0; number < job.plan.paths.size(); ++number) {
    const std::vector<PathTransition>& steps = job.plan.paths[number].transitions;
    const PropertyUse use = use_of(steps, properties);
    if (use.in_named_graphs) writer.add({first_stored_path + number, true, false, steps}, use.triples);
    writer.add({first_stored_path + number, !use.in_named_graphs, true, steps}, use.triples);
  }
  writer.finish();
}

}  // namespace asterism::storage
