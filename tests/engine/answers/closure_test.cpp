#include <gtest/gtest.h>

#include <set>

#include <fmt/core.h>

#include "tests/engine/test_database.h"
#include "tests/reference/random/dice.h"

// Graphs that are large enough for several batches and morsels, and for labels past their budget.
namespace asterism {
namespace {

using Successors = std::vector<std::vector<size_t>>;

Successors sparse_graph(uint64_t seed, size_t vertices, size_t edges) {
  reference::Dice dice(seed);
  Successors graph(vertices);
  for (size_t i = 0; i < edges; ++i) graph[dice.below(vertices)].push_back(dice.below(vertices));
  return graph;
}

Successors grid_graph(size_t side) {
  Successors graph(side * side);
  for (size_t i = 0; i < graph.size(); ++i) {
    if (i % side + 1 < side) graph[i].push_back(i + 1);
    if (i + side < graph.size()) graph[i].push_back(i + side);
  }
  return graph;
}

std::set<size_t> breadth_first(const Successors& graph, size_t source) {
  std::set<size_t> reached;
  std::vector<size_t> queue{source};
  for (size_t next = 0; next < queue.size(); ++next) {
    for (const size_t target : graph[queue[next]]) {
      if (reached.insert(target).second) queue.push_back(target);
    }
  }
  return reached;
}

/// Compares the number of pairs and a sum over them, between every `stride`-th vertex and every third.
void expect_closure(const Successors& graph, size_t stride, const std::vector<Deployment>& deployments) {
  std::string data;
  uint64_t pairs = 0;
  uint64_t sum = 0;
  for (size_t from = 0; from < graph.size(); ++from) {
    for (const size_t to : graph[from]) data += fmt::format(":n{} :p :n{} .\n", from, to);
    if (from % 3 == 0) data += fmt::format(":n{} :target {} .\n", from, from + 7);
    if (from % stride != 0) continue;
    data += fmt::format(":n{} :source {} .\n", from, from + 1);
    for (const size_t to : breadth_first(graph, from)) {
      pairs += to % 3 == 0 ? 1 : 0;
      sum += to % 3 == 0 ? (from + 1) * (to + 7) : 0;
    }
  }
  const std::string pattern = " AS ?n) { ?x :source ?a . ?x :p+ ?y . ?y :target ?b }";
  for (const Deployment& deployment : deployments) {
    const TestDatabase database(data, deployment);
    for (const PlanOptions& plan : forced_plans()) {
      SCOPED_TRACE(describe(deployment, {.plan = plan}));
      EXPECT_EQ(database.value("SELECT (COUNT(*)" + pattern, {.plan = plan}), std::to_string(pairs));
      EXPECT_EQ(database.value("SELECT (SUM(?a * ?b)" + pattern, {.plan = plan}), std::to_string(sum));
    }
  }
}

TEST(DistributedClosure, AgreesWithBreadthFirstSearchWhereNoEdgeIsCut) {
  Successors islands(1200);
  for (size_t i = 0; i < islands.size(); ++i) islands[i] = {i / 20 * 20 + i * 7 % 20, i / 20 * 20 + i % 20 / 2};
  expect_closure(islands, 2, {{3, Partitioner::metis}, {2, Partitioner::metis, 2}});
}

TEST(DistributedClosure, AgreesWithBreadthFirstSearchOnRandomGraphs) {
  for (uint32_t seed = 0; seed < 4; ++seed) {
    expect_closure(sparse_graph(seed, 900, 800 + 250 * seed), 2,
                   {{2 + seed, Partitioner::metis, seed % 3}, {5 - seed, Partitioner::hash, (seed + 1) % 3}});
  }
}

TEST(DistributedClosure, AgreesWhereLabelsPassTheirBudget) {
  expect_closure(grid_graph(70), 23, {{1}, {3, Partitioner::metis, 2}, {2, Partitioner::hash}});
}

TEST(DistributedClosure, AgreesWhereMostShardsAreEmpty) {
  expect_closure(sparse_graph(5, 4, 7), 1,
                 {{40, Partitioner::hash, 3}, {40, Partitioner::metis}, {2, Partitioner::hash, 4}});
}

}  // namespace
}  // namespace asterism
