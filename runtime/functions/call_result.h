#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/error.h"
#include "frontend/values/temporal_arithmetic.h"
#include "runtime/buffers/buffer.h"
#include "runtime/memory.h"
#include "runtime/values/temporary.h"

namespace asterism::functions {

/// The longest string that a function or an aggregate makes, or that goes to ICU or a matcher.
inline constexpr uint64_t max_string_bytes = uint64_t{1} << 30;
/// Throws a limit error past it.
inline void require_string_within_limit(uint64_t bytes) {
  if (bytes > max_string_bytes) throw Error(ErrorKind::limit, "a string in an expression is longer than 1 GiB");
}

inline constexpr Operand expression_error{};
inline Operand boolean_operand(bool truth) { return {OperandKind::boolean, truth}; }
inline Operand integer_operand(int64_t number) { return {OperandKind::integer, static_cast<uint64_t>(number)}; }
inline Operand double_operand(double number) { return {OperandKind::floating, std::bit_cast<uint64_t>(number)}; }
inline Operand float_operand(float number) { return {OperandKind::single, std::bit_cast<uint64_t>(double{number})}; }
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

  /// Room for a text that is written in place, apart from the one above. It holds whatever was last written there.
  char* space(size_t bytes) {
    if (bytes > space_.size() * sizeof(uint64_t)) grow_space(bytes);
    return space_.as<char>();
  }

  Operand as_string(std::string_view language = {});
  Operand as_literal(std::string_view datatype);
  Operand as_iri() { return as_term({TermKind::iri, text_}, TermClass::iri); }
  Operand as_blank() { return as_term({TermKind::blank, text_}, TermClass::blank); }

  // These ignore the text.
  /// A string whose text and language are not copied, and so must last until the site's next call.
  Operand borrowed_string(std::string_view text, std::string_view language) {
    return as_term({TermKind::literal, text, {}, language},
                   language.empty() ? TermClass::string : TermClass::tagged_string);
  }
  /// A copy that lasts until the site's next call. It takes the place of the text.
  std::string_view keep(std::string_view text) { return text.empty() ? text : std::string_view(append(text).text_); }
  Operand number(xsd::Number number);
  /// An error for nothing. It takes the place of the text.
  Operand temporal(const std::optional<xsd::TemporalLiteral>& literal);

 private:
  void grow(size_t bytes);
  void grow_space(size_t bytes);
  Operand as_term(TermView term, TermClass term_class) {
    temporary_.form = TemporaryTerm::Form::term;
    temporary_.term_class = term_class;
    temporary_.term = term;
    return temporary_.operand();
  }

  MemoryLease& memory_;
  std::string text_;
  size_t charged_ = 0;
  Buffer space_;
  TemporaryTerm temporary_;
};

}  // namespace asterism::functions
