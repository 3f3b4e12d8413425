#pragma once

#include "codegen/access/run_arrays.h"

// The tests on the last column of a permutation, in a store that has named graphs.
namespace asterism::codegen {

Reg is_in_scope(PipelineBuilder& pipeline, const GraphScope& scope, Reg graph);

/// Skips a row outside the scope and, where graphs are merged, one whose triple an earlier row has given. The rows of
/// that triple begin no earlier than `run_begin`.
void check_graph(PipelineBuilder& pipeline, const GraphScope& scope, const RunArrays& arrays, Reg run_begin, Reg index,
                 const Label& skip);

}  // namespace asterism::codegen
