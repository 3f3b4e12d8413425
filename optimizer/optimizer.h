#pragma once

#include <string>
#include <vector>

#include "frontend/results/result_sink.h"
#include "frontend/stop_signal.h"
#include "index/store/store.h"
#include "optimizer/plan/plan.h"
#include "optimizer/plan_options.h"

namespace asterism {

struct QueryPlan {
  PlanRef root;
  std::vector<Variable> columns;
  ResultHeader header;
  /// The query's names and prefixes, with the variables that the optimizer added.
  Query query;
  std::vector<Term> absent_constants;  ///< Those of its patterns that the store lacks.
};

QueryPlan optimize(Query query, const Store& store, bool union_default_graph, const PlanOptions& options,
                   const StopSignal& stop);

}  // namespace asterism
