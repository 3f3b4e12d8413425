#pragma once

#include "codegen/expressions/operand.h"

// Arithmetic and comparisons of small numbers. The runtime takes the rest, and whatever overflows.
namespace asterism::codegen {

/// Jumps to `decided` with the truth, or else to `other`.
void compare_numbers(PipelineBuilder& pipeline, Comparison comparison, const OperandRegs& left,
                     const OperandRegs& right, const Label& decided, const Label& other);

/// For `add`, `subtract`, `multiply` and `divide`.
OperandRegs compute(PipelineBuilder& pipeline, Function function, const OperandRegs& left, const OperandRegs& right);

}  // namespace asterism::codegen
