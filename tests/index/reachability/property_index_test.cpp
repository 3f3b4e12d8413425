#include "index/reachability/property_index.h"

#include <gtest/gtest.h>

#include <map>

#include "frontend/error.h"
#include "index/reachability/dag/range_labels.h"
#include "tests/index/reachability/sample_graphs.h"

namespace asterism::sample_graphs {
namespace {

/// Reads a view by its documented meaning alone, without shortcuts.
std::set<uint32_t> components_from(const ReachView& view, std::vector<uint32_t> stack) {
  std::set<uint32_t> reached;
  while (!stack.empty()) {
    const uint32_t component = stack.back();
    stack.pop_back();
    if (!reached.insert(component).second) continue;
    const auto label = view.label(component);
    if (label.empty()) {
      for (uint64_t edge = view.edge_offsets[component]; edge < view.edge_offsets[component + 1]; ++edge) {
        EXPECT_LT(view.edges[edge], component);
        stack.push_back(view.edges[edge]);
      }
      continue;
    }
    EXPECT_EQ(label.back().end, component + 1);
    for (size_t range = 0; range < label.size(); ++range) {
      EXPECT_TRUE(range == 0 || label[range - 1].end < label[range].begin);
      for (uint32_t next = label[range].begin; next < label[range].end; ++next) reached.insert(next);
    }
  }
  return reached;
}

/// The ends of `p+` as the one-round protocol finds them, sorted but with any repeats kept.
std::vector<uint64_t> ends_from(const ShardedIndex& built, uint32_t shard, uint64_t source, Direction direction) {
  const PropertyIndex index = built.open(shard, direction);
  const auto key = index.compound.directory.find(source);
  if (!key) return {};
  std::vector<uint64_t> ends;
  const auto emit = [&](const ReachView& view, uint32_t component) {
    for (uint32_t member = view.member_offsets[component]; member < view.member_offsets[component + 1]; ++member) {
      ends.push_back(view.members[member]);
    }
  };
  const uint32_t start = index.compound.components[*key];
  const uint8_t flags = index.compound.flags[start];
  std::map<uint32_t, std::vector<uint32_t>> messages;
  for (const uint32_t component : components_from(index.compound, {start})) {
    if (component != start || (flags & component_is_cyclic) != 0) emit(index.compound, component);
    for (uint32_t set = index.remote_offsets[component]; set < index.remote_offsets[component + 1]; ++set) {
      messages[index.remote_sets[set].shard].push_back(index.remote_sets[set].component);
    }
  }
  EXPECT_EQ((flags & component_reaches_out) != 0, !messages.empty());
  for (const auto& [owner, sets] : messages) {
    const ReachView interior = built.open(owner, direction).interior;
    for (const uint32_t component : components_from(interior, sets)) emit(interior, component);
  }
  std::sort(ends.begin(), ends.end());
  return ends;
}

void expect_exact(const std::vector<Edge>& edges, const std::vector<uint8_t>& owners, const ShardedIndex& index) {
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    const auto expected = closure(edges, owners.size() - 1, direction);
    for (uint64_t source = 1; source < owners.size(); ++source) {
      ASSERT_EQ(ends_from(index, owners[source], source, direction), expected[source]) << "from " << source;
    }
  }
}

double count_pairs(const std::vector<Edge>& edges, uint64_t vertices) {
  double pairs = 0;
  for (const auto& ends : closure(edges, vertices, Direction::forward)) pairs += static_cast<double>(ends.size());
  return pairs;
}

TEST(PropertyIndex, FindsEachPairOfTheClosureOnceUnderAnyPartitioningAndBudget) {
  for (uint32_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const uint64_t vertices = 1 + random() % 50;
    const auto edges = random_graph(random, vertices, random() % (3 * vertices), random() % 2 == 0);
    const uint32_t shards = 1 + random() % 5;
    std::vector<uint8_t> owners(vertices + 1);
    for (uint64_t id = 1; id <= vertices; ++id) {
      const uint64_t lopsided = random() % 8 == 0 ? shards - 1 : 0;
      const uint64_t choices[] = {random(), id, id * shards / (vertices + 1), lopsided};
      owners[id] = choices[seed % 4] % shards;
    }
    const LabelBudget budgets[] = {{}, {0, 0}, {1, 0}, {0, vertices}};
    expect_exact(edges, owners, build(edges, budgets[random() % 4], shards, owners));
  }
}

TEST(PropertyIndex, SignaturesNeverRuleOutAPathAndRuleOutMostOtherPairs) {
  constexpr uint64_t vertices = 400;
  std::mt19937 random(5);
  const std::vector<Edge> edges = random_graph(random, vertices, 2 * vertices, true);
  const ShardedIndex index = build(edges, {0, 0});
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    const ReachView view = index.open(0, direction).compound;
    const auto reached = closure(edges, vertices, direction);
    uint64_t apart = 0;
    uint64_t ruled_out = 0;
    for (uint64_t from = 0; from < view.directory.key_count; ++from) {
      for (uint64_t to = 0; to < view.directory.key_count; ++to) {
        const bool may_reach = view.signatures[view.components[from]].may_reach(view.signatures[view.components[to]]);
        if (std::ranges::binary_search(reached[view.directory.keys[from]], view.directory.keys[to])) {
          ASSERT_TRUE(may_reach);
        } else {
          ++apart;
          ruled_out += may_reach ? 0 : 1;
        }
      }
    }
    EXPECT_GT(ruled_out, apart * 9 / 10);
  }
}

TEST(PropertyIndex, ACycleThroughSeveralShardsIsCyclicAndAPathIsNot) {
  const std::vector<uint8_t> owners{0, 0, 0, 0, 1, 1, 1, 2, 2, 2};
  std::vector<Edge> edges;
  for (uint64_t id = 1; id < 9; ++id) edges.push_back({id, id + 1});
  EXPECT_EQ(build(edges, {}, 4, owners).figures.cyclic_vertices, 0);
  edges.push_back({9, 1});
  const ShardedIndex index = build(edges, {}, 4, owners);
  EXPECT_EQ(index.figures.cyclic_vertices, 9);
  EXPECT_EQ(index.figures.cut_edges, 3);
  EXPECT_EQ(index.figures.in_boundaries, 3);
  expect_exact(edges, owners, index);
}

TEST(PropertyIndex, StaysLinearWhereEveryInBoundaryReachesEveryOutBoundary) {
  // Each of many lanes enters shard 1, passes one hub there and leaves again, and no two lanes are equivalent.
  const auto lanes_through_hub = [](uint64_t lanes, std::vector<uint8_t>& owners) {
    std::vector<Edge> edges;
    owners = {0, 1};
    for (uint64_t lane = 0; lane < lanes; ++lane) {
      const uint64_t id = owners.size();
      owners.insert(owners.end(), {0, 1, 1, 1, 1, 0});
      edges.insert(edges.end(),
                   {{id, id + 1}, {id + 1, id + 2}, {id + 2, 1}, {1, id + 3}, {id + 3, id + 4}, {id + 4, id + 5}});
    }
    return edges;
  };
  std::vector<uint8_t> owners;
  auto edges = lanes_through_hub(20, owners);
  expect_exact(edges, owners, build(edges, {}, 2, owners));
  edges = lanes_through_hub(5000, owners);
  const ShardedIndex index = build(edges, {}, 2, owners);
  EXPECT_EQ(index.figures.forward.sets, 5000);
  EXPECT_LT(index.summaries[1].size(), 50 * edges.size());
  EXPECT_LT(index.figures.compound_edges, 3 * edges.size());
  EXPECT_LT(index.figures.bytes, 400 * edges.size());
}

TEST(PropertyIndex, BoundariesNextToOneComponentShareASet) {
  const std::vector<Edge> edges{{1, 2}, {1, 3}, {2, 4}, {3, 5}, {4, 5}, {5, 4}};
  EXPECT_EQ(build(edges, {}, 2, {0, 0, 1, 1, 1, 1}).figures.forward.sets, 1);
}

TEST(PropertyIndex, LongChainsAndCyclesNeedNoStackAndOneRangeEach) {
  constexpr uint64_t length = 500'000;
  std::vector<Edge> edges;
  for (uint64_t id = 1; id < length; ++id) edges.push_back({id, id + 1});
  const ReachFigures chain = build(edges).figures;
  EXPECT_EQ(chain.forward.ranges, length);
  EXPECT_EQ(chain.backward.pairs, 0.5 * length * (length - 1));
  edges.push_back({length, 1});
  EXPECT_EQ(build(edges).figures.forward.ranges, 1);
}

TEST(PropertyIndex, AGridStaysLinearAndItsFiguresAreClose) {
  const auto edges = grid(200);
  const ReachFigures figures = build(edges).figures;
  EXPECT_GT(figures.forward.unlabelled, 0);
  EXPECT_LT(figures.bytes, 100 * edges.size());
  const double pairs = 20100.0 * 20100 - 200 * 200;
  EXPECT_NEAR(figures.forward.pairs, pairs, 0.15 * pairs);
}

TEST(PropertyIndex, PairsIncludeTheInteriorsOfOtherShards) {
  std::vector<Edge> edges;
  std::vector<uint8_t> owners(901);
  for (uint64_t id = 1; id <= 900; ++id) {
    owners[id] = (id - 1) / 300;
    if (id + 2 <= 900) edges.insert(edges.end(), {{id, id + 1}, {id, id + 2}});
  }
  const double pairs = count_pairs(edges, 900);
  const ReachFigures figures = build(edges, {}, 3, owners).figures;
  EXPECT_NEAR(figures.forward.pairs, pairs, 0.25 * pairs);
  EXPECT_NEAR(figures.backward.pairs, pairs, 0.25 * pairs);
  EXPECT_EQ(build(edges).figures.forward.pairs, pairs);
}

TEST(PropertyIndex, KeepsSparseWideIds) {
  constexpr uint64_t far = uint64_t{1} << 40;
  const ShardedIndex index = build({{far, 7}, {7, 2 * far}});
  EXPECT_EQ(ends_from(index, 0, far, Direction::forward), (std::vector<uint64_t>{7, 2 * far}));
}

TEST(PropertyIndex, BuildingObeysTheStopSignal) {
  StopSignal stop;
  stop.raise();
  const std::vector<uint8_t> owners{0, 0, 0, 1};
  const std::vector<Edge> edges{{1, 2}, {2, 3}};
  EXPECT_THROW(build_property_index({.edges = edges}, {}, {}, stop), Error);
  EXPECT_THROW(summarize_boundary({.shard_count = 2, .owners = owners.data(), .edges = edges}, stop), Error);
}

TEST(PropertyIndex, RefusesTruncatedBytes) {
  const std::string bytes = build(grid(3)).shards[0].bytes;
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(storage::open_property_index({bytes.data(), size}, Direction::forward, {}), Error);
  }
}

TEST(PropertyIndex, TheLeavesOfAHubOnAnotherShardStayInterior) {
  std::vector<Edge> edges{{1, 2}};
  std::vector<uint8_t> owners{0, 0, 0};
  for (uint64_t leaf = 3; leaf < 300; ++leaf) {
    edges.push_back({leaf, 1});
    owners.push_back(leaf % 3);
  }
  const ShardedIndex index = build(edges, {}, 3, owners);
  EXPECT_EQ(index.figures.in_boundaries, 1);
  EXPECT_EQ(index.open(1, Direction::forward).compound.directory.key_count, 99 + 1);
}

}  // namespace
}  // namespace asterism::sample_graphs
