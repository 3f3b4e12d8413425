#pragma once

#include <vector>

#include "optimizer/search/join_steps.h"

namespace asterism {

/// Once a query has had so many plans weighed, the optimizer stops trying alternatives that repeat its work.
inline constexpr uint64_t thorough_plans = 25000;

/// Chooses how to join the relations of one conjunction: by bushy DP over connected subgraphs, and past the size that
/// DP can afford, by DP over a few relations at a time in a greedy order.
class JoinOrder {
 public:
  JoinOrder(const JoinContext& context, Need need) : context_(context), need_(std::move(need)) {}

  /// Takes the filters that it applies out of the list. If `seeded`, the first relation is the rows to join into.
  /// Null if those are correlated and no plan keeps their loop whole.
  PlanRef plan(std::vector<Relation> relations, std::vector<JoinFilter>& filters, bool seeded) const;

 private:
  JoinGraph graph_of(std::vector<Relation> relations, const std::vector<JoinFilter>& filters) const;
  PlanRef by_dp(const JoinGraph& graph, const Need& need) const;
  PlanRef by_dp(const JoinGraph& graph, const Need& need, Sampler* sampler) const;

  JoinContext context_;
  Need need_;
};

/// The relations in an order that keeps the intermediate results small.
std::vector<Relation> in_greedy_order(std::vector<Relation> relations, bool seeded, const StopSignal& stop);

}  // namespace asterism
