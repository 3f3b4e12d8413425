#pragma once

#include "frontend/results/result_sink.h"
#include "frontend/stop_signal.h"
#include "optimizer/logical/query_forms.h"
#include "optimizer/plan/plan.h"
#include "optimizer/plan_options.h"

namespace asterism {

/// A closure that a plan answers from an index, stored or kept.
struct IndexedClosure {
  ClosureGraph graph;  ///< What a new index would be built from.
  std::string key;
};

/// A search that a reachability index would have saved.
struct IndexWish {
  ClosureGraph graph;
  std::string key;
  double searched_share = 0;  ///< Of the graph, as estimated.
  double vertices = 0;        ///< Of the whole graph, as estimated.
};

struct QueryPlan {
  PlanRef root;
  std::vector<Variable> columns;
  /// The query's prefixes and the names of its variables, with those that the optimizer added.
  Query names;
  std::vector<Term> absent_constants;  ///< Those of its patterns that the store lacks.
  std::vector<EntailmentNote> entailments;
  std::vector<IndexWish> wishes;
  std::vector<TermId> path_indexes;  ///< Those that it reads.
  std::vector<IndexedClosure> indexed_closures;
};

/// Rewrites the query and chooses its plan. What that relies on is added to the vocabulary's facts.
QueryPlan optimize(const LogicalQuery& logical, const Query& query, QueryVocabulary& vocabulary,
                   const PlanOptions& options, const StopSignal& stop);

ResultHeader header_of(const Query& query);

}  // namespace asterism
