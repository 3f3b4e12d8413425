#pragma once

#include "optimizer/search/join_scene.h"

// The ways in which the DP starts a plan or grows it by one operator. Each adds to `out` the plans for the relations of
// `result`, with the filters that have just become possible.
namespace asterism {

struct JoinStep {
  const JoinScene& scene;
  RelationSet result = 0;
  Plans& out;
};

// triple_steps.cpp
/// DIS.
void scan_triple(const JoinStep& step, const Relation& triple);
/// DMJ.
void seek_triple(const JoinStep& step, const PlanRef& rows, const Relation& triple);
/// The triple patterns of `result` that have the variable, if they close a cycle and their runs can be intersected.
RelationSet intersected_triples(const JoinStep& step, Variable variable);
void intersect_triples(const JoinStep& step, const PlanRef& rows, Variable variable, RelationSet triples);

// closure_steps.cpp
/// DRJ from a constant, or from every term at which the closure can start.
void start_closure(const JoinStep& step, const ClosureRelation& closure);
/// DRJ from a bound end.
void walk_closure(const JoinStep& step, const PlanRef& rows, const Relation& closure);
/// DRJ of a set of sources with a set of targets.
void match_closure(const JoinStep& step, const PlanRef& sources, const PlanRef& targets,
                   const ClosureRelation& closure);

// table_steps.cpp
/// DHJ, on shared variables and on the filters that compare one side with the other.
void join_by_table(const JoinStep& step, const PlanRef& probe, const PlanRef& build);

}  // namespace asterism
