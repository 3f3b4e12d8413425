#pragma once

#include <cstdint>

namespace asterism {

/// Runs a pipeline for the rows of its source from `begin` to `end`. `rows` and `sets` are those of its input batch.
/// A pipeline that scans the index returns how many rows its source has, which a call for no rows finds out.
using PipelineFunction = uint64_t (*)(const uint64_t* frame, const uint64_t* rows, const uint32_t* sets, uint64_t begin,
                                      uint64_t end);

/// A program's compiled pipelines. Safe to use from many threads.
class PipelineCode {
 public:
  virtual ~PipelineCode() = default;
  /// The best code there is now. It may differ from one morsel to the next.
  virtual PipelineFunction function(uint32_t pipeline) const = 0;
  virtual bool is_optimized(uint32_t pipeline) const = 0;
  /// Told after each morsel of the seconds that it took in the code, and of those that are probably still to come.
  virtual void note_progress(uint32_t pipeline, double spent, double remaining) = 0;
};

}  // namespace asterism
