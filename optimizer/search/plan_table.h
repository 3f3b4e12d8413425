#pragma once

#include "optimizer/search/join_steps.h"

namespace asterism {

/// The table of the DP: the best plans for each set of relations, filled from small sets to large ones.
class PlanTable {
 public:
  explicit PlanTable(const JoinScene& scene) : scene_(scene), plans_(scene.graph.all() + 1) {}

  /// Every plan for all relations that the kept plans of their subsets lead to.
  const Plans& complete_plans();

 private:
  void fill(RelationSet set);
  void start(const JoinStep& step, const Relation& relation) const;
  void add_relation(const JoinStep& step, size_t relation) const;
  void add_intersections(const JoinStep& step) const;
  void add_tables(const JoinStep& step) const;
  /// Runs a nested pattern for the input's rows. This plans the pattern anew, so it is dear.
  void push(const JoinStep& step, const PlanRef& input, const Relation& relation) const;

  template <class Visit>
  void for_each_split(RelationSet set, Visit visit) const;
  bool is_exhaustive() const { return scene_.context.options.search == PlanOptions::Search::exhaustive; }

  const JoinScene& scene_;
  std::vector<Plans> plans_;
};

}  // namespace asterism
