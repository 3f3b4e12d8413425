#pragma once

#include "optimizer/search/planner.h"

namespace asterism {

/// A pattern that is evaluated for each row of another, as in OPTIONAL, MINUS and EXISTS.
struct DependentJoin {
  op::Apply how;
  VariableSet read;  ///< The variables of the outer rows that can change what the body makes of them.
  Body body;
  /// The whole join with the pattern planned alone, if that gives the same rows.
  std::function<Planned()> apart;
};

/// Runs the body in each row's loop, and tries the ways that build a table only if that is impossible or dear.
Planned plan_dependent_join(Planner& planner, const PlanRef& input, const DependentJoin& join, const Need& need);

/// Has `test`, which only drops rows and reads only these variables of them, run where they have the fewest rows.
Planned where_fewest(Planner& planner, const PlanRef& input, const VariableSet& read, const Body& test);

}  // namespace asterism
