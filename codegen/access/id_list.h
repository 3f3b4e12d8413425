#pragma once

#include <string_view>
#include <vector>

#include "codegen/access/sorted_array.h"
#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Whether the value is one of the `count` ids at that address, which ascend and are at least one.
inline Reg is_listed(PipelineBuilder& pipeline, Reg value, Reg ids, size_t count) {
  const SortedArray listed = SortedArray::of_words(ids);
  const Reg last = pipeline.bind_word(bind::Word{count - 1});
  return equal(listed[listed.lower_bound(pipeline.word(0), last, value)], value);
}

}  // namespace asterism::codegen
