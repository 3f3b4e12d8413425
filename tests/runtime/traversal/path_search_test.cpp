#include "runtime/traversal/path_search.h"

#include <gtest/gtest.h>

#include "frontend/error.h"
#include "runtime/traversal/dag_traversal.h"
#include "tests/index/load/built_store.h"
#include "tests/runtime/traversal/sample_paths.h"

namespace asterism::path_tests {
namespace {

struct SearchCase {
  std::vector<Quad> quads;
  std::vector<uint8_t> owners;
  uint32_t shards = 1;
  Path path;
  std::vector<PathEnd> sources;
  GraphScope scope;
  Direction direction = Direction::forward;
  IdWidth width = IdWidth::narrow;
  std::shared_ptr<const Store> loaded;  ///< Searched in place of a QuadStore.
};

/// Runs a search on all shards of a store.
class Cluster {
 public:
  Cluster(const SearchCase& given, MemoryBudget& budget, const StopSignal& stop)
      : given_(given),
        store_(given.loaded ? given.loaded
                            : std::make_shared<QuadStore>(given.quads, given.owners, given.shards, given.width)),
        automaton_(compile_path(given.path, given.direction, store_->dictionary())),
        memory_(budget, "the test"),
        stop_(stop) {
    std::vector<std::optional<std::vector<std::string>>> sent;
    for (uint32_t shard = 0; shard < given.shards; ++shard) {
      std::vector<PathEnd> own = given.sources;
      std::erase_if(own, [&](PathEnd source) { return owner(source) != shard; });
      sent.push_back(
          searches_.emplace_back(*store_, ShardId{shard}, automaton_, given.scope, memory_, stop).start(own));
    }
    for (; sent[0]; ++rounds_) {
      std::vector<std::vector<std::string>> received(given.shards);
      for (const auto& messages : sent) {
        for (uint32_t shard = 0; shard < given.shards; ++shard) received[shard].push_back(messages.value().at(shard));
      }
      for (uint32_t shard = 0; shard < given.shards; ++shard) sent[shard] = searches_[shard].advance(received[shard]);
    }
  }

  uint32_t rounds() const { return rounds_; }

  void expect_ends(PathEnd source, const Nodes& expected) {
    const PathSearch& search = searches_[owner(source)];
    const ReachView& view = search.view();
    DagTraversal traversal(view, memory_, stop_);
    const uint32_t start = search.source_component(source);
    std::vector<uint64_t> ends;
    for (const ComponentRange range : traversal.ranges(start)) {
      for (uint32_t member = view.member_offsets[range.begin]; member < view.member_offsets[range.end]; ++member) {
        ends.push_back(view.members[member]);
      }
    }
    std::ranges::sort(ends);
    ASSERT_EQ(ends, std::vector(expected.begin(), expected.end()));
    for (uint64_t node = 1; node < std::min<uint64_t>(given_.owners.size() + 2, 100); ++node) {
      const uint32_t target = search.target_component({source.graph, TermId{node}});
      ASSERT_EQ(target != no_component && traversal.reaches(start, target), expected.contains(node));
    }
  }

 private:
  uint32_t owner(PathEnd end) const { return given_.owners[static_cast<uint64_t>(end.node)]; }

  const SearchCase& given_;
  std::shared_ptr<const Store> store_;
  PathAutomaton automaton_;
  MemoryLease memory_;
  const StopSignal& stop_;
  std::deque<PathSearch> searches_;
  uint32_t rounds_ = 0;
};

/// Returns the number of rounds.
uint32_t expect_defined_ends(const SearchCase& given) {
  MemoryBudget budget;
  const StopSignal stop;
  Cluster cluster(given, budget, stop);
  for (const PathEnd source : given.sources) {
    std::vector<Quad> visible = given.quads;
    std::erase_if(visible, [&](const Quad& quad) {
      return (given.scope.separately && TermId{quad.graph} != source.graph) ||
             (given.scope.graphs && std::ranges::count(*given.scope.graphs, TermId{quad.graph}) == 0);
    });
    const Nodes start{static_cast<uint64_t>(source.node)};
    cluster.expect_ends(source, follow(given.path, start, visible, given.direction == Direction::backward));
  }
  return cluster.rounds();
}

SearchCase random_case(std::mt19937& random) {
  const uint64_t nodes = 4 + random() % 16;
  const uint64_t graphs = random() % 2 == 0 ? 1 : 4;
  SearchCase given{.shards = static_cast<uint32_t>(1 + random() % 4), .path = random_path(random, 3)};
  // Unused ids make the search keep its hash tables.
  given.owners.resize(nodes + 1 + (random() % 2 == 0 ? 0 : 3000));
  for (uint64_t id = 1; id <= nodes; ++id) given.owners[id] = random() % given.shards;
  for (uint64_t count = random() % (4 * nodes); count > 0; --count) {
    given.quads.push_back({1 + random() % nodes, 1 + random() % 3, 1 + random() % nodes, random() % graphs});
  }
  given.scope.separately = graphs > 1 && random() % 2 == 0;
  if (graphs > 1 && random() % 2 == 0) given.scope.graphs = {TermId{random() % 2}, TermId{3}};
  for (uint64_t count = random() % 2 == 0 ? 1 : random() % 10; count > 0; --count) {
    given.sources.push_back({TermId{given.scope.separately ? 1 + random() % 3 : 0}, TermId{1 + random() % nodes}});
  }
  given.direction = random() % 2 == 0 ? Direction::forward : Direction::backward;
  given.width = random() % 2 == 0 ? IdWidth::narrow : IdWidth::wide;
  return given;
}

/// A chain whose every edge is cut, over the properties 1 and 2 in turn.
SearchCase cut_chain(uint64_t length, uint32_t shards, uint64_t graph = 0) {
  SearchCase given{.owners = {0}, .shards = shards, .path = repeat(either({edge(1), edge(2)}), 1)};
  for (uint64_t id = 1; id <= length + 1; ++id) {
    given.owners.push_back(id % shards);
    if (id <= length) given.quads.push_back({id, 1 + id % 2, id + 1, graph});
  }
  given.sources = {{TermId{graph}, TermId{1}}};
  return given;
}

TEST(PathSearch, FindsEachEndOfAnyPathOnceInAnyScope) {
  for (uint32_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    expect_defined_ends(random_case(random));
  }
}

/// Loads the quads under names that give each term the id that it has in the case.
void load_case(SearchCase& given, Partitioner partitioner) {
  constexpr uint64_t last_id = 20;
  const uint64_t graph = given.scope == GraphScope() ? 0 : 3;
  for (uint64_t id = 1; id < last_id; ++id) given.quads.push_back({last_id, 3, id, graph});
  const auto term = [](uint64_t id) { return Term::iri(std::to_string(id <= 3 ? id : 400 + id)); };
  store_tests::TermQuads quads;
  for (const Quad& quad : given.quads) {
    quads.push_back({term(quad.subject), term(quad.property), term(quad.object)});
    if (quad.graph != 0) quads.back().graph = term(quad.graph);
  }
  const store_tests::BuiltStore built(
      quads, {.shards = given.shards, .partitioner = partitioner, .durable = false, .id_width = given.width});
  given.loaded = built.store;
  given.owners.resize(last_id + 1);
  for (uint64_t id = 1; id <= last_id; ++id) given.owners[id] = built.owner(id);
}

TEST(PathSearch, FindsTheSameInALoadedStore) {
  for (uint32_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    SearchCase given = random_case(random);
    load_case(given, seed % 2 == 0 ? Partitioner::hash : Partitioner::metis);
    expect_defined_ends(given);
  }
}

TEST(PathSearch, OneSourceFindsAllOfAWideGraph) {
  std::mt19937 random(1);
  SearchCase given{.owners = std::vector<uint8_t>(3001), .sources = {{{}, TermId{1}}}};
  for (uint64_t id = 2; id <= 3000; ++id) {
    given.quads.push_back({1 + random() % (1 + id / 8), 1 + random() % 2, id, 0});
    given.quads.push_back({id, 1 + random() % 3, 1 + random() % 3000, 0});
  }
  given.path = sequence({repeat(either({edge(1), edge(2)}), 1), repeat(inverse(edge(3)), 0, 2)});
  for (const IdWidth width : {IdWidth::narrow, IdWidth::wide}) {
    given.width = width;
    expect_defined_ends(given);
  }
}

TEST(PathSearch, RoundsAreBoundedHoweverOftenAPathCrossesShards) {
  EXPECT_EQ(expect_defined_ends(cut_chain(100, 1)), 0);
  for (uint64_t length = 12; length < 20; ++length) EXPECT_LE(expect_defined_ends(cut_chain(length, 2)), 17);
  SearchCase cycle = cut_chain(200, 3);
  cycle.quads.push_back({201, 1, 1, 0});
  cycle.sources.insert(cycle.sources.end(), {{{}, TermId{2}}, {{}, TermId{5}}});
  EXPECT_EQ(expect_defined_ends(cycle), 17);
}

TEST(PathSearch, SharingAllEdgesKeepsGraphsApart) {
  SearchCase given = cut_chain(60, 3, 1);
  for (uint64_t id = 1; id < 50; ++id) given.quads.push_back({id, 1, id + 2, id < 45 ? 2U : 0U});
  given.scope.separately = true;
  given.sources.push_back({TermId{2}, TermId{1}});
  EXPECT_EQ(expect_defined_ends(given), 17);
  given.path = repeat({algebra::NegatedSet{{"3"}}}, 0);
  EXPECT_EQ(expect_defined_ends(given), 17);
}

TEST(PathSearch, ASearchThatStaysOnItsShardTakesOneRound) {
  SearchCase given = cut_chain(30, 3);
  std::ranges::fill(given.owners, 1);
  EXPECT_EQ(expect_defined_ends(given), 1);
}

TEST(PathSearch, AHubInManyGraphsLeadsOnlyIntoTheSourcesGraph) {
  SearchCase given{.owners = std::vector<uint8_t>(200), .path = repeat(edge(1), 1), .scope = {.separately = true}};
  for (uint64_t graph = 2; graph < 100; ++graph) {
    given.quads.push_back({1, 1, 199 - graph, graph});
    given.sources.push_back({TermId{graph}, TermId{1}});
  }
  expect_defined_ends(given);
}

TEST(PathSearch, AnAlternativeOfManyPropertiesMatchesOnlyThose) {
  SearchCase given = cut_chain(20, 2);
  std::vector<Path> parts;
  for (uint64_t id = 1; id <= 20; ++id) {
    given.quads[id - 1].property = id;
    if (id != 15) parts.push_back(edge(id));
  }
  given.path = repeat(either(parts), 0);
  expect_defined_ends(given);
}

TEST(PathSearch, ObeysTheStopSignalAndTheMemoryLimit) {
  for (const uint64_t second_source : {1, 2}) {
    SearchCase given = cut_chain(5000, 1);
    given.sources.push_back({{}, TermId{second_source}});
    StopSignal stop;
    MemoryBudget small(10'000);
    EXPECT_THROW(Cluster(given, small, stop), Error);
    MemoryBudget ample(2'000'000);
    EXPECT_NO_THROW(Cluster(given, ample, stop));
    stop.raise();
    EXPECT_THROW(Cluster(given, ample, stop), Error);
  }
}

}  // namespace
}  // namespace asterism::path_tests
