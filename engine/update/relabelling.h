#pragma once

#include "engine/query/index_wishes.h"

namespace asterism {

/// How many of the changes are to edges of the graph.
uint64_t count_changed_edges(const ClosureGraph& graph, const ChangeList<Quad>& changes);

/// One round of work that makes a version ready for the queries on some closures. Work is counted in edges labelled.
///
/// No answer depends on it: a query that finds no index searches. So what fails here is left to that query to report.
class Relabelling {
 public:
  /// Keeps references to the version and the signal. It does at most `allowance` work in all.
  Relabelling(const Version& version, Pace pace, uint64_t allowance, const StopSignal* stop = nullptr)
      : version_(version), pace_(pace), allowance_(allowance), stop_(stop) {}

  /// Builds the closure's index if the version lacks it, unless that is more work than `most_work` or than is left.
  void relabel(const std::shared_ptr<const IndexedClosure>& closure, uint64_t most_work = UINT64_MAX);
  /// Once the version is the current one: drops the outdated indexes, and plans the closures' last queries.
  void finish();

 private:
  bool spend(uint64_t work);
  void prepare(const ClosureQuery& query);

  const Version& version_;
  Pace pace_;
  uint64_t allowance_;
  const StopSignal* stop_;
  ClosuresInUse::Closures relabelled_;
};

}  // namespace asterism
