#pragma once

#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Emits the loops that pass the node's rows to the consumer, and generates the pipelines that they depend on.
/// The rows have exactly those of the demanded variables that the node has.
void produce(PipelineBuilder& pipeline, const Plan& plan, Demand demand, const Consumer& consumer);

/// What a translator works with. The node has every variable of the demand.
struct Step {
  PipelineBuilder& pipeline;
  const Plan& plan;
  const Demand& demand;
  const Consumer& consumer;

  ProgramBuilder& program() const { return pipeline.program(); }
  const Plan& input() const { return *plan.inputs.front(); }
  void produce_input(Demand wanted, const Consumer& next) const { produce(pipeline, input(), std::move(wanted), next); }
};

/// The demand on the rows for which an expression is evaluated.
Demand demand_for(const Expr& expression, const Demand& demand);

// sources.cpp
void translate(const op::Table& table, const Step& step);
void translate(const op::Outer& outer, const Step& step);
void translate(const op::Scan& scan, const Step& step);
void translate(const op::KeyScan& scan, const Step& step);
void translate(const op::NodeScan& scan, const Step& step);
void translate(const op::MergeJoin& join, const Step& step);
// intersect.cpp
void translate(const op::Intersect& intersect, const Step& step);
// hash_join.cpp
void translate(const op::HashJoin& join, const Step& step);
// reach_join.cpp
void translate(const op::VertexScan& scan, const Step& step);
void translate(const op::Reach& reach, const Step& step);
// shortest_paths.cpp
void translate(const op::Shortest& shortest, const Step& step);
// nested_loops.cpp
void translate(const op::Apply& apply, const Step& step);
void translate(const op::Fork& fork, const Step& step);
void translate(const op::Tally& tally, const Step& step);
// row_by_row.cpp
void translate(const op::Filter& filter, const Step& step);
void translate(const op::Weigh& weigh, const Step& step);
void translate(const op::Extend& extend, const Step& step);
void translate(const op::Project& project, const Step& step);
// breakers.cpp
void translate(const op::Union& parts, const Step& step);
void translate(const op::Exchange& exchange, const Step& step);
void translate(const op::Share& share, const Step& step);
void translate(const op::Distinct& distinct, const Step& step);
void translate(const op::Sort& sort, const Step& step);
void translate(const op::Slice& slice, const Step& step);
// service.cpp
void translate(const op::Service& service, const Step& step);
// aggregation.cpp
void translate(const op::Aggregate& aggregate, const Step& step);

}  // namespace asterism::codegen
