#pragma once

#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// A thread's TallySlots.
class TallyTable {
 public:
  /// Emits the start of a round, in which every count is 0.
  explicit TallyTable(PipelineBuilder& pipeline);

  void add(Reg id, Reg count) const;
  Reg count_of(Reg id) const;

 private:
  struct Place {
    Reg entry;
    Reg is_taken;
    Reg count;
  };
  /// The entry that has the id, or else the free one where it belongs.
  Place find(Reg id) const;

  PipelineBuilder& pipeline_;
  Reg slots_;
  Reg round_;
  Local ids_;
};

}  // namespace asterism::codegen
