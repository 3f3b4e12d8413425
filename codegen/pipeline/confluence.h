#pragma once

#include <vector>

#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Lets rows from several places in a pipeline share one copy of their consumer's code.
class Confluence {
 public:
  /// The variables are those in which the rows can differ from `common`. A row that lacks one leaves it unbound.
  Confluence(PipelineBuilder& pipeline, Row common, const VariableSet& variables)
      : pipeline_(pipeline),
        common_(std::move(common)),
        variables_(variables.list()),
        shared_(pipeline.emit(), "confluence") {}

  /// Emits a visit to the consumer, after which the code goes on here.
  void pass(const Row& row) {
    Label::Values values{returns_.size(), row.weight};
    for (const Variable variable : variables_) values.emplace_back(row.or_unbound(variable));
    shared_.jump(values);
    returns_.emplace_back(pipeline_.emit(), "back").enter();
  }

  /// After one visit or more.
  void close(const Consumer& consumer) {
    const Label after(pipeline_.emit(), "confluence.end");
    after.jump();
    const std::vector<Reg> values = shared_.enter();
    common_.weight = values[1];
    for (size_t i = 0; i < variables_.size(); ++i) common_.cells[variables_[i]] = values[2 + i];
    consumer(common_);
    Label::resume_at(values[0].named("origin"), returns_);
    after.enter();
  }

 private:
  PipelineBuilder& pipeline_;
  Row common_;
  std::vector<Variable> variables_;
  Label shared_;
  std::vector<Label> returns_;
};

}  // namespace asterism::codegen
