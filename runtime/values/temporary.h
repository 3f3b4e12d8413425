#pragma once

#include <cstdint>

#include "frontend/values/number.h"
#include "frontend/values/term_order.h"
#include "runtime/values/value.h"

namespace asterism {

/// What a temporary Operand points to.
struct TemporaryTerm {
  enum class Form : uint8_t {
    term,    ///< `term`, whose class is `term_class`.
    number,  ///< The canonical literal of `number`.
  };

  Form form = Form::term;
  TermClass term_class = TermClass::string;
  TermView term;
  xsd::Number number;

  static const TemporaryTerm& of(Operand operand) { return *reinterpret_cast<const TemporaryTerm*>(operand.bits); }
  Operand operand() const { return {OperandKind::temporary, reinterpret_cast<uint64_t>(this)}; }
};

inline bool is_error(Operand operand) {
  return operand.kind == OperandKind::error || (operand.kind == OperandKind::value && operand.bits == unbound);
}

}  // namespace asterism
