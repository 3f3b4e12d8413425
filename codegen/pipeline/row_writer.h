#pragma once

#include <optional>
#include <vector>

#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Appends rows to the pipeline's channel, when its route does not depend on a row's values.
class RowWriter {
 public:
  explicit RowWriter(PipelineBuilder& pipeline);

  /// No words give a row of one zero.
  void write(const std::vector<Reg>& words) const;

 private:
  PipelineBuilder& pipeline_;
  Reg slot_;
  Local cursor_;
  Local limit_;
};

/// As RowWriter, but it reads the slot's limit for each row, as `entry::pass_on` may have lowered it.
void write_with_passing_terms(PipelineBuilder& pipeline, const std::vector<Reg>& words);

/// Appends a row for the shard that owns the key.
void write_to_owner(PipelineBuilder& pipeline, const std::vector<Reg>& words, Reg key, bool key_is_stored);

}  // namespace asterism::codegen
