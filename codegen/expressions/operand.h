#pragma once

#include <optional>

#include "codegen/pipeline/pipeline_builder.h"
#include "runtime/values/value.h"

namespace asterism::codegen {

/// An Operand in registers, with what is known of it now.
struct OperandRegs {
  /// The place of a result in a TermMemo.
  struct Remembered {
    Reg memo;
    Reg key;
  };

  Reg kind;
  Reg bits;
  bool is_id = false;                  ///< A stored id, or unbound.
  bool is_certain = false;             ///< No error.
  const Constant* constant = nullptr;  ///< Only its class and its kind of number may shape the code.
  std::optional<Remembered> remembered;

  static OperandRegs of_value(Reg value) { return {value.emitter().word(code(OperandKind::value)), value}; }
  static uint64_t code(OperandKind kind) { return static_cast<uint64_t>(kind); }

  Reg has_kind(OperandKind wanted) const { return equal(kind, code(wanted)); }
  bool is_value() const { return kind.is(code(OperandKind::value)); }
  Reg is_error() const {
    if (is_certain) return kind.emitter().flag(false);
    return has_kind(OperandKind::error) | (has_kind(OperandKind::value) & equal(bits, unbound));
  }
  /// Its Value, or unbound if it has another kind.
  Reg value_or_unbound() const { return select(has_kind(OperandKind::value), bits, unbound); }
};

/// A truth is the word 0 or 1, or this for an error.
inline constexpr uint64_t truth_error = 2;

/// A SmallNumber in registers.
struct NumberRegs {
  Reg kind;
  Reg bits;

  Reg has_kind(SmallNumber::Kind wanted) const { return equal(kind, static_cast<uint64_t>(wanted)); }
};

/// Its kind is `none` for whatever is no small number.
NumberRegs number_of(PipelineBuilder& pipeline, const OperandRegs& operand);

/// Has the runtime compute the function.
OperandRegs call_function(PipelineBuilder& pipeline, bind::Call site, const std::vector<OperandRegs>& arguments);
/// The truth of a function that gives a boolean.
Reg call_test(PipelineBuilder& pipeline, Function function, const std::vector<OperandRegs>& arguments);

/// What the row has for the variable, which may be an operand cell.
OperandRegs operand_in(PipelineBuilder& pipeline, const Row& row, Variable variable);
/// A cell for a passing variable. It lasts as long as the operand does.
Reg operand_cell(PipelineBuilder& pipeline, Variable variable, const OperandRegs& operand);

/// Unbound for an error.
Reg materialize(PipelineBuilder& pipeline, const OperandRegs& operand);

}  // namespace asterism::codegen
