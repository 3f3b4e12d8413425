#pragma once

#include <map>

#include <gtest/gtest.h>

#include "tests/index/load/built_store.h"

// Compares a store's arrays with what brute force makes of its quads.
namespace asterism::store_tests {

/// Each row as its key and columns, padded with zeros. Checks the directory on the way.
inline std::vector<IdQuad> rows_of(const Runs& runs, const Store& store) {
  std::vector<IdQuad> rows;
  uint64_t found = 0;
  for (uint64_t id = 0; id <= store.dictionary().size() + 1; ++id) {
    const auto key = runs.directory.find(id);
    if (!key) continue;
    EXPECT_EQ(*key, found++);
    EXPECT_EQ(runs.directory.keys[*key], id);
    EXPECT_LT(runs.offsets[*key], runs.offsets[*key + 1]);
    for (uint64_t row = runs.offsets[*key]; row < runs.offsets[*key + 1]; ++row) {
      IdQuad& ids = rows.emplace_back(IdQuad{id});
      for (size_t column = 0; column < 3; ++column) {
        ids[column + 1] = runs.at(column, row);
      }
    }
  }
  EXPECT_EQ(found, runs.directory.key_count);
  return rows;
}

inline std::vector<IdQuad> rows_by_property(const Shard& shard, Permutation permutation, const Store& store) {
  const PropertyRuns& all = shard.property_runs(permutation);
  std::vector<IdQuad> rows;
  for (uint64_t id = 1; id <= store.dictionary().size(); ++id) {
    const Runs runs = shard.runs(permutation, TermId{id});
    const auto position = all.directory.find(id);
    EXPECT_EQ(position.has_value(), runs.directory.key_count != 0);
    if (!position) continue;
    const std::vector<IdQuad> own = rows_of(runs, store);
    EXPECT_EQ(rows_of(all.runs[*position], store), own);
    for (const IdQuad& row : own) rows.push_back({id, row[0], row[1], row[2]});
  }
  return rows;
}

inline void expect_permutations(const OpenStore& built, const std::set<IdQuad>& quads) {
  for (uint32_t number = 0; number < built.store->shard_count(); ++number) {
    const Shard& shard = built.store->shard(ShardId{number});
    for (const Permutation permutation : {Permutation::spo, Permutation::sop, Permutation::pso, Permutation::osp,
                                          Permutation::ops, Permutation::pos, Permutation::gspo}) {
      const std::string order = std::string(permutation_name(permutation)) + "G";
      const size_t owned = order.find('S') < order.find('O') ? 0 : 2;
      std::set<IdQuad> expected;
      for (const IdQuad& quad : quads) {
        IdQuad row;
        for (size_t place = 0; place < 4; ++place) row[place] = quad[std::string_view("SPOG").find(order[place])];
        if (built.owner(quad[owned]) == number && row[0] != 0) expected.insert(row);
      }
      EXPECT_EQ(order[0] == 'P' ? rows_by_property(shard, permutation, *built.store)
                                : rows_of(shard.runs(permutation), *built.store),
                std::vector(expected.begin(), expected.end()))
          << order << " of shard " << number;
    }
  }
}

inline void expect_nodes_and_graphs(const Store& store, const std::set<IdQuad>& quads) {
  std::array<std::set<uint64_t>, 2> nodes;
  std::set<TermId> graphs;
  for (const auto& [subject, predicate, object, graph] : quads) {
    nodes[1].insert({subject, object});
    if (graph == 0) nodes[0].insert({subject, object});
    if (graph != 0) graphs.insert(TermId{graph});
  }
  for (const size_t graph : {0, 1}) {
    for (uint64_t id = 0; id <= store.dictionary().size(); ++id) {
      EXPECT_EQ(store.dictionary().view().nodes[graph][id / 64] >> (id % 64) & 1, nodes[graph].count(id));
    }
  }
  EXPECT_TRUE(std::ranges::equal(store.named_graphs(), graphs));
  EXPECT_EQ(store.statistics().node_count(), nodes[1].size());
}

using Successors = std::map<uint64_t, std::set<uint64_t>>;

inline std::set<uint64_t> reached_from(uint64_t source, const Successors& successors) {
  std::set<uint64_t> reached;
  for (std::vector<uint64_t> pending{source}; !pending.empty();) {
    const auto found = successors.find(pending.back());
    pending.pop_back();
    if (found == successors.end()) continue;
    for (const uint64_t next : found->second) {
      if (reached.insert(next).second) pending.push_back(next);
    }
  }
  return reached;
}

inline std::set<uint64_t> members_reached(const ReachView& view, uint64_t source) {
  const uint32_t start = view.components[view.directory.find(source).value()];
  std::set<uint64_t> reached;
  for (const ComponentRange range : view.label(start)) {
    for (uint32_t member = view.member_offsets[range.begin]; member < view.member_offsets[range.end]; ++member) {
      reached.insert(view.members[member]);
    }
  }
  if ((view.flags[start] & component_is_cyclic) == 0) reached.erase(source);
  return reached;
}

/// A compound graph is exact among its members, and has every vertex that its shard owns.
inline void expect_index(const OpenStore& built, TermId predicate, IndexedGraph graph, Direction direction,
                         const Successors& successors) {
  for (const auto& [source, targets] : successors) {
    const uint32_t shard = built.owner(source);
    const ReachView view = built.store->reachability(ShardId{shard}, predicate, graph, direction).compound;
    std::set<uint64_t> expected = reached_from(source, successors);
    std::erase_if(expected, [&](uint64_t id) { return built.owner(id) != shard && !view.directory.find(id); });
    ASSERT_EQ(members_reached(view, source), expected);
  }
}

inline void expect_reachability(const OpenStore& built, const std::set<IdQuad>& quads) {
  for (uint64_t number = 0; number < 3; ++number) {
    const TermId predicate{built.id(property(number))};
    for (const IndexedGraph graph : {IndexedGraph::default_graph, IndexedGraph::all_graphs}) {
      Successors forward;
      Successors backward;
      for (const IdQuad& quad : quads) {
        if (TermId{quad[1]} != predicate || (graph == IndexedGraph::default_graph && quad[3] != 0)) continue;
        forward[quad[0]].insert(quad[2]);
        backward[quad[2]].insert(quad[0]);
      }
      const bool chains = std::ranges::any_of(forward, [&](const auto& from) { return backward.contains(from.first); });
      ASSERT_EQ(built.store->statistics().reachability(predicate, graph).has_value(), chains);
      if (!chains) continue;
      expect_index(built, predicate, graph, Direction::forward, forward);
      expect_index(built, predicate, graph, Direction::backward, backward);
    }
  }
}

}  // namespace asterism::store_tests
