#include "runtime/traversal/product_graph.h"

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <tuple>

#include "runtime/traversal/sparse_array.h"

namespace asterism::traversal {
namespace {

uint32_t choose_end_state(const std::vector<uint8_t>& accepting) {
  const auto accepts = [](uint8_t flag) { return flag != 0; };
  if (std::ranges::count_if(accepting, accepts) != 1) return static_cast<uint32_t>(accepting.size());
  return static_cast<uint32_t>(std::ranges::find_if(accepting, accepts) - accepting.begin());
}

/// Appends the first column of the nodes' rows. Whether a node has rows, and how many, is what a processor cannot
/// predict, so each stage runs over all nodes without branching on that. The directory must have one level.
void append_rows(const Runs& runs, std::span<const uint64_t> nodes, const StopSignal& stop, Vector<uint64_t>& targets) {
  constexpr uint64_t copied_at_once = 4;
  const KeyDirectory& directory = runs.directory;
  std::array<uint64_t, ProductGraph::max_group> keys;
  size_t found = 0;
  for (const uint64_t node : nodes) {
    const uint64_t offset = node - directory.first_key;
    const bool inside = offset / 32 < directory.top_words;
    const uint64_t word = directory.ranks[inside ? offset / 32 : 0];
    keys[found] = (word >> 32) + std::popcount(word & ((uint64_t{1} << (offset % 32)) - 1));
    found += word >> (offset % 32) & static_cast<uint64_t>(inside);
  }
  // Copies of the views stay in registers, as no store to the targets can change them.
  const PackedArray offsets = runs.offsets;
  const PackedArray column = runs.columns[0];
  struct Rows {
    uint64_t begin, end;
  };
  std::array<Rows, ProductGraph::max_group> rows;
  uint64_t size = targets.size();
  for (size_t i = 0; i < found; ++i) {
    rows[i] = {offsets[keys[i]], offsets[keys[i] + 1]};
    size += rows[i].end - rows[i].begin;
  }
  uint64_t next = targets.size();
  targets.resize(size + copied_at_once);
  const uint64_t bytes = column.bits / 8;
  for (const auto& [begin, end] : std::span(rows).first(found)) {
    for (uint64_t row = begin; row < end; row += copied_at_once) {
      stop.check();
      // Rows past the end are read from the next run or from the padding, and are then written over.
      for (uint64_t lane = 0; lane < copied_at_once; ++lane)
        targets[next + lane] = column.base + (unaligned_word(column.data + (row + lane) * bytes) & column.mask);
      next += std::min(copied_at_once, end - row);
    }
  }
  targets.resize(size);
}

}  // namespace

ProductGraph::ProductGraph(const Store& store, ShardId shard, const PathAutomaton& automaton, const GraphScope& scope,
                           MemoryLease& memory, const StopSignal& stop)
    : automaton_(automaton),
      scope_(scope),
      memory_(memory),
      stop_(stop),
      width_(store.id_width()),
      shard_(static_cast<uint32_t>(shard)),
      owners_(shard == replica_shard ? nullptr : store.dictionary().view().owners),
      id_limit_(store.dictionary().size() + 1),
      all_graphs_merged_(!scope.graphs && !scope.separately),
      end_state_(choose_end_state(automaton.accepting)),
      moves_(automaton.accepting.size()),
      shared_(memory, stop),
      scanned_(memory),
      hub_edges_(memory),
      hubs_(memory, stop) {
  std::map<std::tuple<Direction, bool, std::vector<TermId>>, uint32_t> numbers;
  for (const PathTransition& transition : automaton.transitions) {
    stop.check();
    const auto [known, is_new] =
        numbers.try_emplace({transition.direction, transition.negated, transition.properties}, steps_.size());
    if (is_new) steps_.push_back(open_step(store, transition));
    moves_[transition.from].push_back({known->second, transition.to});
  }
}

ProductGraph::Step ProductGraph::open_step(const Store& store, const PathTransition& pattern) const {
  const bool forward = pattern.direction == Direction::forward;
  Step step{&pattern};
  // The replica has only PSO and POS.
  if (pattern.negated || (pattern.properties.size() > max_separate_properties && shard_ != replica_number)) {
    step.tables.push_back({store.layers({ShardId{shard_}, forward ? Permutation::spo : Permutation::ops}), true});
    return step;
  }
  for (const TermId property : pattern.properties) {
    const RunsLayer layers = store.layers({ShardId{shard_}, forward ? Permutation::pso : Permutation::pos, property});
    if (layers.below != nullptr || layers.runs.directory.key_count != 0) step.tables.push_back({layers});
  }
  return step;
}

void ProductGraph::append_targets(uint32_t step, uint64_t graph, std::span<const uint64_t> nodes,
                                  Vector<uint64_t>& targets) {
  const auto& tables = steps_[step].tables;
  const auto is_plain = [](const Table& table) {
    const KeyDirectory& keys = table.layers.runs.directory;
    return !table.has_other_properties && table.layers.below == nullptr && keys.key_count != 0 && keys.top_shift == 0;
  };
  // The tables have no key that another shard owns.
  const bool in_bulk = all_graphs_merged_ && std::ranges::all_of(tables, is_plain);
  if (in_bulk) {
    for (const Table& table : tables) append_rows(table.layers.runs, nodes, stop_, targets);
    if (foreign_edges_->empty()) return;
  }
  for (const uint64_t node : nodes) {
    if (!in_bulk || owner(node) != shard_)
      for_each_target(step, graph, node, [&](uint64_t target) { targets.push_back(target); });
  }
}

bool ProductGraph::in_scope(uint64_t graph) const {
  if (scope_.separately && graph == 0) return false;
  return !scope_.graphs || std::ranges::binary_search(*scope_.graphs, TermId{graph});
}

bool ProductGraph::has_property(const Step& step, uint64_t property) const {
  return std::ranges::binary_search(step.pattern->properties, TermId{property}) != step.pattern->negated;
}

void ProductGraph::collect_edges(uint32_t step, uint64_t node, Vector<GraphEdge>& edges) {
  const auto first = static_cast<ptrdiff_t>(edges.size());
  scan(steps_[step], node,
       [&](uint64_t graph, uint64_t target) { edges.push_back({one_graph() ? 0 : graph, target}); });
  if (one_graph()) return;
  std::sort(edges.begin() + first, edges.end(), [&](GraphEdge left, GraphEdge right) {
    stop_.check();
    return left.graph < right.graph;
  });
}

std::span<const ProductGraph::GraphEdge> ProductGraph::edges_in_graph(uint32_t step, uint64_t graph, uint64_t node) {
  uint64_t rows = 0;
  for (const Table& table : steps_[step].tables) {
    const Runs& runs = table.layers.runs_for(node);
    if (const auto key = runs.directory.find(node)) rows += runs.offsets[*key + 1] - runs.offsets[*key];
  }
  std::span<const GraphEdge> edges;
  if (rows <= max_rescanned_rows) {
    scanned_.clear();
    collect_edges(step, node, scanned_);
    edges = scanned_;
  } else {
    const auto [hub, is_new] = hubs_.try_emplace(step_key(step, 0, node));
    auto& [begin, end] = hub->second;
    if (is_new) {
      begin = hub_edges_.size();
      collect_edges(step, node, hub_edges_);
      end = hub_edges_.size();
    }
    edges = {hub_edges_.data() + begin, end - begin};
  }
  return std::ranges::equal_range(edges, graph, {}, &GraphEdge::graph);
}

// Shared edges are records of a step, the graph if there are several, a node, a count and that many targets.

void ProductGraph::write_edges_of(std::span<const Vertex> vertices, WordWriter& out) {
  SparseBits written(steps_.size() * id_limit_, one_graph(), memory_, stop_);
  Vector<uint64_t> targets(memory_);
  for (const Vertex& vertex : vertices) {
    stop_.check();
    for (const Move move : moves_[vertex.state]) {
      if (!written.insert(step_key(move.step, vertex.graph, vertex.node))) continue;
      targets.clear();
      for_each_target(move.step, vertex.graph, vertex.node, [&](uint64_t target) { targets.push_back(target); });
      if (targets.empty()) continue;
      write_record_head(move.step, vertex.graph, vertex.node, targets.size(), out);
      for (const uint64_t target : targets) out.add(target);
    }
  }
}

void ProductGraph::write_all_edges(WordWriter& out) {
  SparseBits written(steps_.size() * id_limit_, true, memory_, stop_);
  for (uint32_t step = 0; step < steps_.size(); ++step) {
    for (const Table& table : steps_[step].tables) {
      for (const RunsLayer* layer = &table.layers; layer != nullptr; layer = layer->below) {
        const KeyDirectory& nodes = layer->below != nullptr ? layer->changed : layer->runs.directory;
        for (uint64_t key = 0; key < nodes.key_count; ++key) {
          const uint64_t node = nodes.keys[key];
          stop_.check();
          if (written.insert(step_key(step, 0, node))) write_edges_in_all_graphs(step, node, out);
        }
      }
    }
  }
}

void ProductGraph::write_edges_in_all_graphs(uint32_t step, uint64_t node, WordWriter& out) {
  scanned_.clear();
  collect_edges(step, node, scanned_);
  for (auto edge = scanned_.begin(); edge != scanned_.end();) {
    const auto end = std::ranges::upper_bound(edge, scanned_.end(), edge->graph, {}, &GraphEdge::graph);
    write_record_head(step, edge->graph, node, end - edge, out);
    for (; edge != end; ++edge) out.add(edge->target);
  }
}

void ProductGraph::write_record_head(uint32_t step, uint64_t graph, uint64_t node, uint64_t count,
                                     WordWriter& out) const {
  out.add(step);
  if (!one_graph()) out.add(graph);
  out.add(node);
  out.add(count);
}

void ProductGraph::add_shared_edges(const std::string& message) {
  for (WordReader words(message, width_); !words.at_end();) {
    const auto step = static_cast<uint32_t>(words.next());
    const uint64_t graph = one_graph() ? 0 : words.next();
    const uint64_t node = words.next();
    const uint64_t count = words.next();
    shared_.emplace(step_key(step, graph, node), SharedTargets{words.take(count), count});
  }
}

void ProductGraph::forget_edges() {
  shared_.release();
  hubs_.release();
  hub_edges_ = Vector<GraphEdge>(memory_);
}

}  // namespace asterism::traversal
