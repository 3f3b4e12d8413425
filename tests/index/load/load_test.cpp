#include "index/load/load.h"

#include <map>
#include <tuple>

#include <gmock/gmock.h>

#include "tests/index/load/built_store.h"

namespace asterism::store_tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Each row as its key and columns, padded with zeros. Checks the directory on the way.
std::vector<IdQuad> rows_of(const Runs& runs, const Store& store) {
  const IdWidth width = store.id_width();
  std::vector<IdQuad> rows;
  uint64_t found = 0;
  for (uint64_t id = 0; id <= store.dictionary().size() + 1; ++id) {
    const auto key = runs.directory.find(id, width);
    if (!key) continue;
    EXPECT_EQ(*key, found++);
    EXPECT_EQ(read_id(runs.directory.keys, *key, width), id);
    EXPECT_LT(read_id(runs.offsets, *key, width), read_id(runs.offsets, *key + 1, width));
    for (uint64_t row = read_id(runs.offsets, *key, width); row < read_id(runs.offsets, *key + 1, width); ++row) {
      IdQuad& ids = rows.emplace_back(IdQuad{id});
      for (size_t column = 0; column < 3 && runs.columns[column] != nullptr; ++column) {
        ids[column + 1] = read_id(runs.columns[column], row, width);
      }
    }
  }
  EXPECT_EQ(found, runs.directory.key_count);
  EXPECT_NE(runs.offsets, nullptr);
  return rows;
}

std::vector<IdQuad> rows_by_property(const Shard& shard, Permutation permutation, const Store& store) {
  const PropertyRuns& all = shard.property_runs(permutation);
  std::vector<IdQuad> rows;
  for (uint64_t id = 1; id <= store.dictionary().size(); ++id) {
    const Runs runs = shard.runs(permutation, TermId{id});
    const auto position = all.directory.find(id, store.id_width());
    EXPECT_EQ(position.has_value(), runs.directory.key_count != 0);
    if (!position) continue;
    const std::vector<IdQuad> own = rows_of(runs, store);
    EXPECT_EQ(rows_of(all.runs[*position], store), own);
    for (const IdQuad& row : own) rows.push_back({id, row[0], row[1], row[2]});
  }
  return rows;
}

void expect_permutations(const BuiltStore& built, const std::set<IdQuad>& quads) {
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

void expect_nodes_and_graphs(const Store& store, const std::set<IdQuad>& quads) {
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

std::set<uint64_t> reached_from(uint64_t source, const Successors& successors) {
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

std::set<uint64_t> members_reached(const ReachView& view, uint64_t source, IdWidth width) {
  const uint32_t start = view.components[view.directory.find(source, width).value()];
  std::set<uint64_t> reached;
  for (uint32_t label = view.label_offsets[start]; label < view.label_offsets[start + 1]; ++label) {
    const ComponentRange range = view.labels[label];
    for (uint32_t member = view.member_offsets[range.begin]; member < view.member_offsets[range.end]; ++member) {
      reached.insert(read_id(view.members, member, width));
    }
  }
  if ((view.flags[start] & component_is_cyclic) == 0) reached.erase(source);
  return reached;
}

/// A compound graph is exact among its members, and has every vertex that its shard owns.
void expect_index(const BuiltStore& built, TermId predicate, IndexedGraph graph, Direction direction,
                  const Successors& successors) {
  const IdWidth width = built.store->id_width();
  for (const auto& [source, targets] : successors) {
    const uint32_t shard = built.owner(source);
    const ReachView view = built.store->shard(ShardId{shard}).reachability(predicate, graph, direction).compound;
    std::set<uint64_t> expected = reached_from(source, successors);
    std::erase_if(expected, [&](uint64_t id) { return built.owner(id) != shard && !view.directory.find(id, width); });
    ASSERT_EQ(members_reached(view, source, width), expected);
  }
}

void expect_reachability(const BuiltStore& built, const std::set<IdQuad>& quads) {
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

void expect_brute_force_content(IdWidth width, unsigned graphs) {
  for (uint32_t shards = 1; shards <= 5; ++shards) {
    SCOPED_TRACE(shards);
    const TermQuads quads = random_quads(shards, 300, graphs);
    BuildOptions options = quick_options(shards, shards % 2 == 0 ? Partitioner::hash : Partitioner::metis);
    options.id_width = width;
    const BuiltStore built(quads, options);
    const std::set<IdQuad> ids = built.ids(quads);
    ASSERT_EQ(built.store->id_width(), width);
    EXPECT_EQ(built.summary.triples, ids.size());
    EXPECT_EQ(dumped(*built.store), distinct(quads));
    expect_permutations(built, ids);
    expect_nodes_and_graphs(*built.store, ids);
    expect_reachability(built, ids);
  }
}

TEST(Load, NarrowTriplesMatchBruteForce) { expect_brute_force_content(IdWidth::narrow, 0); }
TEST(Load, NarrowQuadsMatchBruteForce) { expect_brute_force_content(IdWidth::narrow, 3); }
TEST(Load, WideTriplesMatchBruteForce) { expect_brute_force_content(IdWidth::wide, 0); }
TEST(Load, WideQuadsMatchBruteForce) { expect_brute_force_content(IdWidth::wide, 3); }

TEST(Load, SpillingThreadsAndInputOrderChangeNoByte) {
  for (const auto& [shards, graphs, width] :
       {std::tuple(1, 0, IdWidth::narrow), std::tuple(3, 4, IdWidth::narrow), std::tuple(2, 2, IdWidth::wide)}) {
    TermQuads quads = random_quads(7, 6000, graphs);
    BuildOptions options = quick_options(shards);
    options.id_width = width;
    const BuiltStore in_memory(quads, options);
    std::reverse(quads.begin(), quads.end());
    options.memory_limit = 1;
    options.read.threads = 3;
    const BuiltStore spilled(quads, options);
    EXPECT_EQ(spilled.store->fingerprint(), in_memory.store->fingerprint());
    EXPECT_EQ(dumped(*spilled.store), distinct(quads));
  }
}

TEST(Load, AnEmptyStoreWorks) {
  for (const uint32_t shards : {1, 3}) {
    const BuiltStore built({}, quick_options(shards));
    EXPECT_EQ(built.store->dictionary().size(), 0);
    EXPECT_FALSE(built.store->dictionary().find(node(1).view()));
    EXPECT_EQ(built.store->statistics().cardinality(TermId::none, TermId::none, TermId::none), 0);
    expect_permutations(built, {});
    EXPECT_THAT(verify_store(built.path), IsEmpty());
  }
}

TEST(Load, ManyPropertiesAndGraphsNeedNoMoreFiles) {
  TermQuads quads;
  for (uint64_t number = 0; number < 2000; ++number) {
    quads.push_back({node(number), property(number), node(number), node(number)});
  }
  const BuiltStore built(quads, quick_options());
  EXPECT_EQ(built.store->statistics().property_count(), 2000);
  EXPECT_EQ(built.store->named_graphs().size(), 2000);
  EXPECT_THAT(names_in(built.path), ElementsAre("dictionary", "manifest", "shard-0", "statistics"));
  EXPECT_THAT(names_in(built.path / "shard-0"), ElementsAre("objects", "reachability", "subjects"));
  EXPECT_EQ(dumped(*built.store), distinct(quads));
}

TEST(Load, AStopAtAnyStepLeavesNothing) {
  const TermQuads quads = random_quads(1, 200, 2);
  const ScratchFolder scratch;
  BuildOptions options = quick_options(2);
  int steps = 0;
  options.on_step = [&](std::string_view) { ++steps; };
  build_store(scratch.path() / "whole", feed_of(quads), options);
  ASSERT_GT(steps, 3);
  for (int last = 0; last < steps; ++last) {
    StopSignal stop;
    int step = 0;
    options.read.stop = &stop;
    options.on_step = [&](std::string_view) {
      EXPECT_FALSE(stop.raised());
      if (step++ == last) stop.raise();
    };
    EXPECT_EQ(refusal(ErrorKind::cancelled, [&] { build_store(scratch.path() / "stopped", feed_of(quads), options); }),
              "cancelled");
    EXPECT_THAT(names_in(scratch.path()), ElementsAre("whole"));
  }
}

TEST(Load, AShardCountOutOfRangeIsRefused) {
  for (const uint32_t shards : {0U, max_shards + 1}) {
    EXPECT_THAT(refusal(ErrorKind::usage, [&] { BuiltStore({}, quick_options(shards)); }), HasSubstr("1 to 256"));
  }
}

TEST(Load, PrefixesKeepTheirFirstDeclaration) {
  const ScratchFolder scratch;
  const auto feed = [](StatementSink& sink) {
    sink.add_prefix("ex", "http://one/");
    sink.add_prefix("", "http://empty/");
    sink.add_prefix("ex", "http://two/");
    return ReadSummary{};
  };
  build_store(scratch.path() / "store", feed, quick_options());
  EXPECT_EQ(Store::open(scratch.path() / "store")->prefixes(),
            (Prefixes{{"", "http://empty/"}, {"ex", "http://one/"}}));
}

}  // namespace
}  // namespace asterism::store_tests
