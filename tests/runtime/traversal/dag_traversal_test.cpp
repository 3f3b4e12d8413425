#include "runtime/traversal/dag_traversal.h"

#include <gtest/gtest.h>

#include "frontend/error.h"
#include "tests/index/reachability/sample_graphs.h"

namespace asterism::sample_graphs {
namespace {

class DagTraversalTest : public testing::Test {
 protected:
  void open(const std::vector<Edge>& edges, LabelBudget labels, Direction direction = Direction::forward) {
    index = build(edges, labels);
    view = index.open(0, direction).compound;
  }

  uint32_t component(uint64_t id) const { return view.components[*view.directory.find(id)]; }

  std::set<uint64_t> members(RangeLabel label) const {
    std::set<uint64_t> ids;
    for (size_t range = 0; range < label.size(); ++range) {
      EXPECT_TRUE(range == 0 || label[range - 1].end < label[range].begin);
      for (uint32_t at = view.member_offsets[label[range].begin]; at < view.member_offsets[label[range].end]; ++at) {
        ids.insert(view.members[at]);
      }
    }
    return ids;
  }

  void ask_at_random(std::mt19937& random, const std::vector<std::vector<uint64_t>>& expected) {
    DagTraversal traversal(view, memory, stop);
    const auto any_id = [&] { return view.members[random() % view.directory.key_count]; };
    uint64_t source = any_id();
    uint64_t target = any_id();
    for (int question = 0; question < 150; ++question) {
      (random() % 2 == 0 ? source : target) = any_id();
      ASSERT_EQ(traversal.reaches(component(source), component(target)),
                source == target || std::ranges::binary_search(expected[source], target));
      if (random() % 8 != 0) continue;
      std::set<uint64_t> reached;
      std::vector<uint32_t> components;
      for (uint64_t count = random() % 2 == 0 ? 1 : random() % 5; count > 0; --count) {
        const uint64_t id = any_id();
        components.push_back(component(id));
        reached.insert(id);
        reached.insert(expected[id].begin(), expected[id].end());
      }
      ASSERT_EQ(members(traversal.ranges(components)), reached);
    }
  }

  MemoryBudget budget;
  MemoryLease memory{budget, "the test"};
  StopSignal stop;
  ShardedIndex index;
  ReachView view;
};

TEST_F(DagTraversalTest, AgreesWithBreadthFirstSearchUnderAnyBudget) {
  for (uint32_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const uint64_t vertices = seed % 10 == 0 ? 225 : 2 + random() % 150;
    const auto edges =
        seed % 10 == 0 ? grid(15) : random_graph(random, vertices, random() % (8 * vertices), seed % 5 != 1);
    if (edges.empty()) continue;
    const LabelBudget budgets[] = {{}, {0, 0}, {1, 0}, {0, vertices}};
    const Direction direction = random() % 2 == 0 ? Direction::forward : Direction::backward;
    open(edges, budgets[random() % 4], direction);
    ask_at_random(random, closure(edges, vertices, direction));
  }
  EXPECT_EQ(budget.used(), 0);
}

TEST_F(DagTraversalTest, AScanByIdOrByComponentGetsEachSourcesOwnLabel) {
  constexpr uint64_t vertices = 600;
  std::mt19937 random(1);
  std::vector<Edge> edges;
  for (uint64_t id = 1; id < vertices; ++id) {
    edges.push_back({id, id < 400 ? 400 + random() % 200 : id + 1});
    for (int edge = 0; edge < 4 && id < 400; ++edge) edges.push_back({id, id + 1 + random() % (vertices - id)});
  }
  const auto expected = closure(edges, vertices, Direction::forward);
  for (const LabelBudget labels : {LabelBudget{0, 0}, LabelBudget{0, 300}}) {
    open(edges, labels);
    for (const PackedArray& order : {view.directory.keys, view.members}) {
      DagTraversal traversal(view, memory, stop);
      for (uint64_t place = 0; place < vertices; ++place) {
        const uint64_t id = order[place];
        std::set<uint64_t> reached(expected[id].begin(), expected[id].end());
        reached.insert(id);
        ASSERT_EQ(members(traversal.ranges(component(id))), reached);
      }
    }
  }
}

TEST_F(DagTraversalTest, StaysRightAfterItsCachesHaveOverflowed) {
  constexpr uint64_t side = 190;
  open(grid(side), {0, 0});
  DagTraversal traversal(view, memory, stop);
  const uint64_t middle = side * side / 2 + side / 2;
  for (uint64_t place = 0; place < side * side; ++place) {
    ASSERT_EQ(traversal.reaches(component(middle + 1), component(place + 1)),
              place / side >= middle / side && place % side >= middle % side);
  }
  for (uint64_t place = 0; place < side * side; place += 3) {
    uint64_t count = 0;
    for (const ComponentRange range : traversal.ranges(component(place + 1))) count += range.end - range.begin;
    ASSERT_EQ(count, (side - place / side) * (side - place % side));
  }
}

TEST_F(DagTraversalTest, ObeysTheStopSignalAndTheMemoryLimit) {
  open(grid(30), {0, 0});
  MemoryBudget small(100);
  MemoryLease tight(small, "the test");
  DagTraversal starved(view, tight, stop);
  EXPECT_THROW(starved.ranges(component(2)), Error);
  stop.raise();
  EXPECT_THROW(DagTraversal(view, memory, stop).ranges(component(2)), Error);
}

}  // namespace
}  // namespace asterism::sample_graphs
