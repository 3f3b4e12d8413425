#include "runtime/values/operand_reader.h"

#include <bit>

#include "frontend/values/boolean.h"
#include "frontend/vocabulary.h"
#include "runtime/values/computed_terms.h"

namespace asterism {

xsd::Number to_number(SmallNumber small) {
  if (small.kind == SmallNumber::Kind::floating) return xsd::Number::of_double(std::bit_cast<double>(small.bits));
  const auto whole = static_cast<int64_t>(small.bits);
  if (small.kind == SmallNumber::Kind::integer) return xsd::Number::of_integer(whole);
  return xsd::Number::of_decimal(xsd::Decimal(whole, 6));
}

xsd::Number floating_number(Operand operand) {
  const auto type = operand.kind == OperandKind::single ? xsd::NumericType::float32 : xsd::NumericType::float64;
  return {{}, std::bit_cast<double>(operand.bits), type};
}

std::optional<xsd::Number> number_without_parsing(Value value, const TermTable& terms) {
  if (is_interned(value) && ComputedTerm::of(value).is_single) {
    return floating_number({OperandKind::single, ComputedTerm::of(value).number_bits});
  }
  const SmallNumber small = terms.small_number(value);
  if (small.kind == SmallNumber::Kind::none) return std::nullopt;
  return to_number(small);
}

void OperandReader::classify_computed() {
  switch (kind_) {
    case OperandKind::value: class_ = terms_->term_class(bits_); break;
    case OperandKind::text: class_ = TermClass::string; break;
    case OperandKind::boolean: class_ = TermClass::boolean; break;
    default: class_ = TermClass::numeric; break;
  }
}

void OperandReader::read_term() {
  if (identity_ == 0 || bits_ >= interned_tag) {
    read_computed_term();
  } else {
    cursor_.read(scratch_, decoded_);
  }
  if (kind_ == OperandKind::text) {
    decoded_.kind = TermKind::literal;
    decoded_.datatype = {};
    decoded_.language = {};
  }
  term_ = &decoded_;
}

[[gnu::noinline]] void OperandReader::read_computed_term() {
  if (identity_ != 0) {
    decoded_ = terms_->resolve(bits_, scratch_);
  } else if (kind_ == OperandKind::boolean) {
    decoded_ = {TermKind::literal, xsd::canonical_boolean(bits_ != 0), vocabulary::xsd_boolean};
  } else {
    scratch_.clear();
    xsd::append_canonical(scratch_, number());
    decoded_ = {TermKind::literal, scratch_, xsd::datatype_of(number_.type)};
  }
}

void OperandReader::read_number() {
  has_value_ = true;
  if (kind_ == OperandKind::integer) {
    number_ = xsd::Number::of_integer(static_cast<int64_t>(bits_));
  } else if (kind_ == OperandKind::floating || kind_ == OperandKind::single) {
    number_ = floating_number(operand());
  } else if (kind_ == OperandKind::temporary && TemporaryTerm::of(operand()).form == TemporaryTerm::Form::number) {
    number_ = TemporaryTerm::of(operand()).number;
  } else if (std::optional<xsd::Number> known = number_without_parsing(value(), *terms_)) {
    number_ = std::move(*known);
  } else {
    number_ = xsd::parse_number(term().text, term().datatype).value();
  }
}

bool OperandReader::boolean() {
  return kind_ == OperandKind::boolean ? bits_ != 0 : xsd::parse_boolean(text()).value();
}

}  // namespace asterism
