#pragma once

#include <vector>

#include "optimizer/search/join_sizes.h"

namespace asterism {

/// Chooses how to join the relations of one conjunction.
///
/// A few relations go straight to the bushy DP over connected subgraphs. More are first joined in a greedy order, and
/// get the DP only if that plan would run for longer than the DP takes. Past the size that DP can afford, it runs over
/// a few relations at a time in the greedy order.
class JoinOrder {
 public:
  JoinOrder(SearchContext& context, Need need) : context_(context), need_(std::move(need)) {}

  /// Takes the filters that it applies out of the list. If `seeded`, the first relation is the rows to join into.
  Planned plan(std::vector<Relation> relations, std::vector<JoinFilter>& filters, bool seeded) const;

 private:
  Planned search(std::vector<Relation> relations, const std::vector<JoinFilter>& filters, bool seeded) const;
  /// Runs the DP over the plan so far and the next relations, `window` in all, until none is left.
  Planned by_windows(const std::vector<Relation>& relations, std::vector<JoinFilter> filters, size_t window) const;
  JoinGraph graph_of(std::vector<Relation> relations, const std::vector<JoinFilter>& filters) const;
  Planned by_dp(const JoinGraph& graph, const Need& need) const;
  Planned by_dp(const JoinGraph& graph, const Need& need, Sampler* sampler) const;

  SearchContext& context_;
  Need need_;
};

/// The relations in an order that keeps the intermediate results small.
std::vector<Relation> in_greedy_order(std::vector<Relation> relations, const std::vector<JoinFilter>& filters,
                                      bool seeded, const StopSignal& stop);

}  // namespace asterism
