#include "index/reachability/patched_index.h"

#include <gtest/gtest.h>

#include "index/changes/layering.h"
#include "tests/index/reachability/sample_graphs.h"

namespace asterism::sample_graphs {
namespace {

/// A graph with an index, and layers of changes since.
class GraphWithChanges {
 public:
  explicit GraphWithChanges(const std::vector<Edge>& edges, LabelBudget budget = {}) : index_(build(edges, budget)) {
    toggle(edges);
    // The first layer stands for the stored permutation.
    for (Side& side : sides_) {
      const auto pieces = storage::make_pieces(side.top);
      side.stored = storage::merge_pieces(side.name, form, *pieces);
      side.top = {*side.stored};
    }
  }

  /// Removes those edges that are there, and adds the others. None comes twice.
  void toggle(const std::vector<Edge>& edges) {
    ChangeList<Quad> changes;
    for (const Edge edge : edges) {
      const bool is_added = edges_.emplace(edge.from, edge.to).second;
      if (!is_added) edges_.erase({edge.from, edge.to});
      changes.push_back({{TermId{1}, TermId{edge.from}, TermId{edge.to}}, is_added});
    }
    std::ranges::sort(changes, {}, &Change<Quad>::item);
    for (Side& side : sides_) {
      const auto below = std::make_shared<const RunsLayer>(side.top);
      side.layers.push_back(below);
      side.top = *side.layers.emplace_back(storage::make_layer(side.name, form, changes, *below));
    }
  }

  std::vector<Edge> edges() const {
    std::vector<Edge> all;
    all.reserve(edges_.size());
    for (const auto& [from, to] : edges_) all.push_back({from, to});
    return all;
  }

  std::optional<BuiltPropertyIndex> patch() const {
    return patch_property_index({index_.open(0, Direction::forward).compound,
                                 index_.open(0, Direction::backward).compound, index_.figures, IndexedGraph::all_graphs,
                                 sides_[0].top, sides_[1].top});
  }

 private:
  struct Side {
    RunsName name;
    RunsLayer top;
    std::shared_ptr<const Runs> stored;
    std::vector<std::shared_ptr<const RunsLayer>> layers;
  };
  static constexpr storage::RowForm form{IdWidth::wide};

  ShardedIndex index_;
  std::set<std::pair<uint64_t, uint64_t>> edges_;
  std::array<Side, 2> sides_{{{{.permutation = Permutation::pso}}, {{.permutation = Permutation::pos}}}};
};

/// The ascending ends of `p+`, as generated code reads them.
std::vector<uint64_t> ends_in_label(const ReachView& view, uint64_t source) {
  const uint32_t component = view.component_of(source);
  if (component == no_component) return {};
  EXPECT_EQ(view.label(component).back().end, component + 1);
  const uint32_t limit = component + (view.flags[component] & component_is_cyclic);
  std::vector<uint64_t> ends;
  uint32_t last_end = 0;
  for (const ComponentRange range : view.label(component)) {
    EXPECT_LE(std::exchange(last_end, range.end), range.begin);
    for (uint64_t at = view.member_offsets[range.begin]; at < view.member_offsets[std::min(range.end, limit)]; ++at)
      ends.push_back(view.members[at]);
  }
  std::ranges::sort(ends);
  return ends;
}

void expect_like_a_new_index(const GraphWithChanges& graph, uint64_t vertices) {
  const std::optional<BuiltPropertyIndex> patched = graph.patch();
  ASSERT_TRUE(patched);
  if (!patched) return;
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    const ReachView view = storage::open_property_index(patched->bytes, direction, {}).compound;
    const auto expected = closure(graph.edges(), vertices, direction);
    for (uint64_t source = 1; source <= vertices; ++source)
      ASSERT_EQ(ends_in_label(view, source), expected[source]) << "from " << source;
  }
  const ReachFigures anew = build(graph.edges()).figures;
  EXPECT_EQ(patched->figures.compound_edges, anew.compound_edges);
  EXPECT_EQ(patched->figures.cyclic_vertices, anew.cyclic_vertices);
  for (const auto direction : {&ReachFigures::forward, &ReachFigures::backward}) {
    EXPECT_EQ((patched->figures.*direction).pairs, (anew.*direction).pairs);
    EXPECT_EQ((patched->figures.*direction).sources, (anew.*direction).sources);
  }
}

TEST(PatchedIndex, HasTheClosureAndTheFiguresOfANewOne) {
  for (uint32_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    // Some are near 256 components, where a bound takes another byte.
    const uint64_t vertices = seed % 20 == 0 ? 250 + random() % 30 : 2 + random() % 50;
    GraphWithChanges graph(random_graph(random, vertices, 1 + random() % (3 * vertices), random() % 2 == 0));
    for (int layer = 0; layer < 3; ++layer) {
      std::vector<Edge> removed = graph.edges();
      std::shuffle(removed.begin(), removed.end(), random);
      removed.resize(std::min<size_t>(removed.size(), random() % 4));
      graph.toggle(removed);
      graph.toggle(random_graph(random, vertices + 5, random() % 6, false));
      expect_like_a_new_index(graph, vertices + 5);
    }
  }
}

TEST(PatchedIndex, IsDeclinedWhereMostOfTheGraphIsAffected) {
  std::vector<Edge> chain;
  for (uint64_t id = 1; id < 500; ++id) chain.push_back({id, id + 1});
  GraphWithChanges graph(chain);
  graph.toggle({{250, 251}});
  expect_like_a_new_index(graph, 500);
  graph.toggle({{250, 251}, {500, 1}});
  EXPECT_FALSE(graph.patch());
}

TEST(PatchedIndex, IsDeclinedWhereAComponentHasNoLabel) {
  GraphWithChanges graph(grid(5), {0, 0});
  graph.toggle({{1, 2}});
  EXPECT_FALSE(graph.patch());
}

}  // namespace
}  // namespace asterism::sample_graphs
