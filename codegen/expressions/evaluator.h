#pragma once

#include <span>

#include "codegen/expressions/operand.h"

namespace asterism::codegen {

/// Emits the code of expressions over one row.
class Evaluator {
 public:
  /// The properties are those of the row.
  Evaluator(PipelineBuilder& pipeline, const Row& row, const Properties& known)
      : pipeline_(pipeline), row_(row), known_(known) {}

  OperandRegs operand(const Expr& expression);
  /// Jumps unless the condition holds.
  void require(const Expr& condition, const Label& otherwise);

 private:
  /// The effective boolean value.
  Reg truth(const Expr& expression);
  /// Emits `compute`, behind a look-up in a memo where that pays for the expression.
  OperandRegs once_for_each_term(const Expr& expression, const std::function<OperandRegs()>& compute);
  OperandRegs compute_operand(const Expr& expression);
  Reg compute_truth(const Expr& expression);
  /// For the functions that give a boolean; nothing for others.
  std::optional<Reg> test(const expr::Call& call);
  OperandRegs apply(const expr::Call& call);
  std::vector<OperandRegs> operands(std::span<const Expr> expressions);

  /// `||` if `decisive` is 1, `&&` if it is 0.
  Reg connective(uint64_t decisive, size_t count, const std::function<Reg(size_t)>& truth_of);
  Reg membership(std::span<const Expr> arguments);
  OperandRegs call_runtime(Function function, const std::vector<OperandRegs>& arguments);
  OperandRegs text_of(const OperandRegs& operand);
  OperandRegs cast_to_integer(const OperandRegs& operand);
  OperandRegs conditional(std::span<const Expr> arguments);
  OperandRegs coalesce(std::span<const Expr> arguments);
  OperandRegs tuple(const VariableSet& variables);

  PipelineBuilder& pipeline_;
  const Row& row_;
  const Properties& known_;
  bool is_within_memo_ = false;
};

}  // namespace asterism::codegen
