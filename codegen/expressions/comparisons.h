#pragma once

#include <span>

#include "codegen/expressions/operand.h"

// Each of these gives a truth.
namespace asterism::codegen {

/// For `=`, `!=`, `<`, `<=`, `>` and `>=`.
Reg compare_operands(PipelineBuilder& pipeline, Function function, const OperandRegs& left, const OperandRegs& right);
Reg are_same_term(PipelineBuilder& pipeline, const OperandRegs& left, const OperandRegs& right);
/// IN, for a list of constants that is not empty.
Reg is_among(PipelineBuilder& pipeline, const OperandRegs& needle, std::span<const Expr> constants);
/// For `isIRI`, `isBlank`, `isLiteral` and `isNumeric`.
Reg test_kind(PipelineBuilder& pipeline, Function function, const OperandRegs& operand);

/// Jumps to `other` unless two ids, which may be unbound, are in the order that ORDER BY gives their terms.
void require_sorted_ids(PipelineBuilder& pipeline, Reg left, Reg right, const Label& other);

}  // namespace asterism::codegen
