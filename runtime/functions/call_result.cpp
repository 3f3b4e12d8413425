#include "runtime/functions/call_result.h"

#include <algorithm>
#include <utility>

#include "frontend/vocabulary.h"

namespace asterism::functions {

void CallResult::grow(size_t bytes) {
  require_string_within_limit(bytes);
  const size_t capacity = std::clamp<size_t>(std::max(bytes, charged_ * 2), 128, max_string_bytes);
  memory_.grow(capacity - charged_);
  charged_ = capacity;
  text_.reserve(capacity);
}

void CallResult::grow_space(size_t bytes) {
  require_string_within_limit(bytes);
  const size_t words =
      std::max(bytes / sizeof(uint64_t) + 1, std::min(2 * space_.size(), max_string_bytes / sizeof(uint64_t)));
  space_ = {};
  space_ = Buffer(words, memory_);
}

Operand CallResult::as_string(std::string_view language) {
  if (language.empty()) return as_term({TermKind::literal, text_}, TermClass::string);
  const size_t size = text_.size();
  const std::string_view all = append(language).text_;
  return as_term({TermKind::literal, all.substr(0, size), {}, all.substr(size)}, TermClass::tagged_string);
}

Operand CallResult::as_literal(std::string_view datatype) {
  if (datatype == vocabulary::xsd_string) return as_string();
  const size_t size = text_.size();
  const std::string_view all = append(datatype).text_;
  const TermView term{TermKind::literal, all.substr(0, size), all.substr(size)};
  return as_term(term, classify(term));
}

Operand CallResult::temporal(const std::optional<xsd::TemporalLiteral>& literal) {
  clear();
  return literal ? append(literal->text).as_literal(xsd::datatype_of(literal->type)) : expression_error;
}

Operand CallResult::number(xsd::Number number) {
  if (number.type == xsd::NumericType::float64) return double_operand(number.floating);
  if (number.type == xsd::NumericType::float32) return float_operand(number.to_float());
  if (number.type == xsd::NumericType::integer) {
    if (const auto small = number.exact.to_int64()) return integer_operand(*small);
  }
  temporary_.form = TemporaryTerm::Form::number;
  temporary_.term_class = TermClass::numeric;
  temporary_.number = std::move(number);
  return temporary_.operand();
}

}  // namespace asterism::functions
