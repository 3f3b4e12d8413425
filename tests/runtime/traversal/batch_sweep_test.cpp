#include "runtime/traversal/batch_sweep.h"

#include <gtest/gtest.h>

#include "index/reachability/dag/range_labels.h"
#include "runtime/traversal/dag_traversal.h"
#include "tests/index/reachability/sample_graphs.h"

namespace asterism::sample_graphs {
namespace {

/// Asks for the components in turn as if each traversal cost `work`, and returns how many came from a pass.
uint64_t count_batched(const ReachView& view, const std::vector<uint32_t>& order, uint64_t work) {
  MemoryBudget budget;
  MemoryLease memory(budget, "the test");
  const StopSignal stop;
  traversal::BatchSweep batch(view, memory, stop);
  uint64_t batched = 0;
  for (const uint32_t component : order) {
    if (!view.label(component).empty()) continue;
    const auto label = batch.find(component);
    if (label.empty()) {
      batch.note_traversal(work);
      continue;
    }
    ++batched;
    DagTraversal single(view, memory, stop);
    std::vector<std::pair<uint32_t, uint32_t>> batched;
    std::vector<std::pair<uint32_t, uint32_t>> expected;
    for (const ComponentRange range : label) batched.emplace_back(range.begin, range.end);
    for (const ComponentRange range : single.ranges(component)) expected.emplace_back(range.begin, range.end);
    EXPECT_EQ(batched, expected);
  }
  return batched;
}

TEST(BatchSweep, ServesOnlyScansWhoseTraversalsAreLong) {
  const ShardedIndex index = build(grid(40), {0, 200});
  const ReachView view = index.open(0, Direction::forward).compound;
  std::vector<uint32_t> order(view.directory.key_count);
  for (size_t key = 0; key < order.size(); ++key) order[key] = view.components[key];
  EXPECT_GT(count_batched(view, order, 5000), 1000);
  EXPECT_EQ(count_batched(view, order, 1), 0);
  std::ranges::sort(order);
  EXPECT_GT(count_batched(view, order, 5000), 1000);
  std::shuffle(order.begin(), order.end(), std::mt19937(1));
  EXPECT_LT(count_batched(view, order, 5000), 100);
}

}  // namespace
}  // namespace asterism::sample_graphs
