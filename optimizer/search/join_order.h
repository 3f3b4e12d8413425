#pragma once

#include <vector>

#include "frontend/stop_signal.h"
#include "optimizer/plan/plan_builder.h"
#include "optimizer/plan_options.h"
#include "optimizer/search/join_graph.h"

namespace asterism {

/// Chooses how to join the relations of one conjunction: by bushy DP over connected subgraphs, and past the size that
/// DP can afford, by DP over a few relations at a time in a greedy order.
class JoinOrder {
 public:
  JoinOrder(const PlanBuilder& builder, Estimator& estimator, const PlanOptions& options, const StopSignal& stop)
      : builder_(builder), estimator_(estimator), options_(options), stop_(stop) {}

  /// Takes the filters that it applies out of the list. If `seeded`, the first relation is the rows to join into.
  /// Null if those are correlated and no plan keeps their loop whole.
  PlanRef plan(std::vector<Relation> relations, std::vector<JoinFilter>& filters, bool seeded) const;

 private:
  JoinGraph graph_of(std::vector<Relation> relations, const std::vector<JoinFilter>& filters) const;
  PlanRef by_dp(const JoinGraph& graph) const;

  const PlanBuilder& builder_;
  Estimator& estimator_;
  const PlanOptions& options_;
  const StopSignal& stop_;
};

/// The relations in an order that keeps the intermediate results small.
std::vector<Relation> in_greedy_order(std::vector<Relation> relations, bool seeded, const StopSignal& stop);

}  // namespace asterism
