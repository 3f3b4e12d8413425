#pragma once

#include <functional>
#include <optional>

#include "codegen/expressions/operand.h"

// An expression of one variable is computed once for each term, and then found in a TermMemo.
namespace asterism::codegen {

/// What alone decides the result of an expression.
struct MemoKey {
  Variable variable{};
  bool is_annotation = false;  ///< Not the whole term, but only its class and its language tag or datatype.
};

/// Nothing if the expression cannot be remembered, or if its own code is as fast as looking it up.
std::optional<MemoKey> memo_key_of(const Expr& expression);

/// `term` is the key's variable. `compute` emits the code for a term that the memo lacks.
OperandRegs recall_or_compute(PipelineBuilder& pipeline, MemoKey key, const OperandRegs& term,
                              const std::function<OperandRegs()>& compute);

}  // namespace asterism::codegen
