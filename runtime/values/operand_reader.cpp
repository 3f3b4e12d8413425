#include "runtime/values/operand_reader.h"

#include <bit>

#include "frontend/values/boolean.h"
#include "frontend/vocabulary.h"

namespace asterism {

xsd::Number to_number(SmallNumber small) {
  if (small.kind == SmallNumber::Kind::floating) return xsd::Number::of_double(std::bit_cast<double>(small.bits));
  const auto whole = static_cast<int64_t>(small.bits);
  if (small.kind == SmallNumber::Kind::integer) return xsd::Number::of_integer(whole);
  return xsd::Number::of_decimal(xsd::Decimal(whole, 6));
}

bool OperandReader::load(Operand operand, const TermTable& terms) {
  const uint64_t identity = identity_of(operand);
  const bool repeated = operand.kind == OperandKind::temporary
                            ? identity != 0 && identity == identity_
                            : operand.kind == operand_.kind && operand.bits == operand_.bits;
  operand_ = operand;
  if (repeated) return false;
  terms_ = &terms;
  identity_ = identity;
  has_term_ = false;
  has_value_ = false;
  switch (operand.kind) {
    case OperandKind::value: class_ = terms.term_class(operand.bits); break;
    case OperandKind::temporary: class_ = TemporaryTerm::of(operand).term_class; break;
    case OperandKind::boolean: class_ = TermClass::boolean; break;
    default: class_ = TermClass::numeric; break;
  }
  return true;
}

void OperandReader::read_term() {
  const TemporaryTerm* temporary = operand_.kind == OperandKind::temporary ? &TemporaryTerm::of(operand_) : nullptr;
  if (operand_.kind == OperandKind::value) {
    term_ = terms_->resolve(operand_.bits, scratch_);
  } else if (operand_.kind == OperandKind::boolean) {
    term_ = {TermKind::literal, xsd::canonical_boolean(operand_.bits != 0), vocabulary::xsd_boolean};
  } else if (temporary != nullptr && temporary->form == TemporaryTerm::Form::term) {
    term_ = temporary->term;
  } else if (temporary != nullptr && temporary->form == TemporaryTerm::Form::text_of) {
    term_ = {TermKind::literal, terms_->resolve(temporary->source, scratch_).text};
  } else {
    scratch_.clear();
    xsd::append_canonical(scratch_, number());
    term_ = {TermKind::literal, scratch_, xsd::datatype_of(number_.type)};
  }
  has_term_ = true;
}

void OperandReader::read_number() {
  SmallNumber small;
  if (operand_.kind == OperandKind::value) small = terms_->small_number(operand_.bits);
  if (operand_.kind == OperandKind::integer) small = {SmallNumber::Kind::integer, operand_.bits};
  if (operand_.kind == OperandKind::floating) small = {SmallNumber::Kind::floating, operand_.bits};
  if (small.kind != SmallNumber::Kind::none) {
    number_ = to_number(small);
  } else if (operand_.kind == OperandKind::temporary &&
             TemporaryTerm::of(operand_).form == TemporaryTerm::Form::number) {
    number_ = TemporaryTerm::of(operand_).number;
  } else {
    number_ = xsd::parse_number(term().text, term().datatype).value();
  }
  has_value_ = true;
}

const xsd::DateTime& OperandReader::time() {
  if (!has_value_) time_ = (is(TermClass::date) ? xsd::parse_date(text()) : xsd::parse_date_time(text())).value();
  has_value_ = true;
  return time_;
}

bool OperandReader::boolean() {
  return operand_.kind == OperandKind::boolean ? operand_.bits != 0 : xsd::parse_boolean(text()).value();
}

}  // namespace asterism
