#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/memory.h"
#include "runtime/values/temporary.h"

namespace asterism::functions {

/// The longest string that a function or an aggregate makes, or that goes to ICU or RE2.
inline constexpr uint64_t max_string_bytes = uint64_t{1} << 30;
/// Throws a limit error past it.
void require_string_within_limit(uint64_t bytes);

inline constexpr Operand expression_error{};
inline Operand boolean_operand(bool truth) { return {OperandKind::boolean, truth}; }
inline Operand integer_operand(int64_t number) { return {OperandKind::integer, static_cast<uint64_t>(number)}; }
inline Operand value_operand(Value value) { return {OperandKind::value, value}; }

/// The place of one site's result. A function writes a text, which starts empty, and then says what term it is.
class CallResult {
 public:
  explicit CallResult(MemoryLease& memory) : memory_(memory) {}

  void clear() { text_.clear(); }
  /// The text, with that much more room charged to the budget.
  std::string& with_room(size_t bytes) {
    if (text_.size() + bytes > charged_) grow(text_.size() + bytes);
    return text_;
  }
  CallResult& append(std::string_view text) {
    with_room(text.size()).append(text);
    return *this;
  }

  Operand as_string(std::string_view language = {});
  Operand as_literal(std::string_view datatype);
  Operand as_iri() { return as_term({TermKind::iri, text_}, TermClass::iri); }
  Operand as_blank() { return as_term({TermKind::blank, text_}, TermClass::blank); }

  // These ignore the text.
  Operand number(xsd::Number number);
  /// STR of a stored or interned value, which is decoded only if something reads it.
  Operand text_of(Value source);

 private:
  void grow(size_t bytes);
  Operand as_term(TermView term, TermClass term_class);

  MemoryLease& memory_;
  std::string text_;
  size_t charged_ = 0;
  TemporaryTerm temporary_;
};

}  // namespace asterism::functions
