#pragma once

#include <array>
#include <map>
#include <vector>

#include "index/store/store.h"
#include "optimizer/logical/logical.h"

namespace asterism {

struct TripleEstimate {
  Box<TriplePattern> pattern;
  TripleCounts counts;  ///< Of its property, or of the whole store.
  double rows = 0;
  /// The triples, in any graph, that match a subset of its constants. Bit i stands for Position i.
  std::array<double, 8> with_constants{};
  std::array<double, 4> distinct{};  ///< By Position.
};

/// A closure's figures in one direction.
struct WalkEstimate {
  double sources = 0;
  double ranges_per_pair = 1;
  double unlabelled_share = 0;
  /// Where signatures guide a pair test: the edges that it looks at in one step. A component is asked about as often as
  /// it has edges, so a few hubs without a label weigh much.
  std::optional<double> edges_per_step;
  double entries = 0;  ///< Without an index: the vertices at which a search goes on in another shard.
};

struct ClosureEstimate {
  Box<Closure> closure;
  double vertices = 0;
  double edges = 0;
  double pairs = 0;  ///< Over one or more edges.
  double cyclic = 0;
  double rows = 0;       ///< With its constants, and its zero-length matches among its own vertices.
  double cut_share = 1;  ///< Of the paths, those that leave their shard.
  std::array<WalkEstimate, 2> walks;

  const WalkEstimate& walk(Direction direction) const { return walks[static_cast<size_t>(direction)]; }
};

/// Cardinalities from the statistics, made exact for constants where their shard is on this machine's disk. It also
/// remembers what the patterns seen so far say about each variable.
class Estimator {
 public:
  explicit Estimator(const Store& store) : store_(store), shards_(store.shard_count()) {}

  const Store& store() const { return store_; }

  TripleEstimate estimate(const Box<TriplePattern>& pattern);
  ClosureEstimate estimate(const Box<Closure>& closure);

  /// The most values that the variable has among that many rows.

  double distinct(Variable variable, double rows) const;
  /// Sharding::spread of rows that are sharded by the variable.
  double spread(Variable variable) const;
  /// The share of rows that leave their shard when they go from the owner of some variables to that of another.
  double moving_share(const VariableSet& from, Variable to) const;

 private:
  struct Domain {
    double values = 0;
    double spread = 1;
  };

  double count(TermId subject, TermId property, TermId object) const;
  double graph_share(const GraphScope& scope, const TripleCounts& counts) const;
  void estimate_indexed(ClosureEstimate& estimate) const;
  void estimate_searched(ClosureEstimate& estimate) const;
  double reach_of(const ClosureEstimate& estimate, const Constant& start, Direction direction) const;
  void note_domain(const Slot& slot, double values, double spread);
  void note_link(const Slot& left, const Slot& right, double cut_share);

  const Store& store_;
  double shards_;
  std::map<Variable, Domain> domains_;
  /// For two variables that a pattern links, the share of its rows in which their owners differ.
  std::map<Variable, std::map<Variable, double>> links_;
};

/// The share of rows that pass, and the nanoseconds that one evaluation takes.
double selectivity(const Expr& condition);
double evaluation_cost(const Expr& expression);

}  // namespace asterism
