#pragma once

#include <string_view>
#include <vector>

#include "codegen/access/sorted_array.h"
#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Whether the value is one of the ids, which ascend and are at least one. They are parameters of the code.
inline Reg is_listed(PipelineBuilder& pipeline, Reg value, const std::vector<TermId>& ids, std::string_view name) {
  auto& constants = pipeline.program().result.program.constants;
  const SortedArray listed{pipeline.bind_pointer(bind::Constants{static_cast<ConstantIndex>(constants.size())}, name),
                           sizeof(Value)};
  constants.insert(constants.end(), ids.begin(), ids.end());
  const Reg last = pipeline.bind_word(bind::Word{ids.size() - 1});
  return equal(listed[listed.lower_bound(pipeline.word(0), last, value)], value);
}

}  // namespace asterism::codegen
