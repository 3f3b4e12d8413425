#include "frontend/values/boolean.h"
#include "frontend/vocabulary.h"
#include "runtime/functions/call_site.h"
#include "runtime/values/operand_reader.h"
#include "runtime/values/thread_scratch.h"

namespace asterism {
namespace {

/// An ill-formed boolean or number is false.
std::optional<bool> truth_of_term(TermView term) {
  if (term.kind != TermKind::literal) return std::nullopt;
  if (term.datatype.empty()) return !term.text.empty();
  if (term.datatype == vocabulary::xsd_boolean) return xsd::parse_boolean(term.text).value_or(false);
  if (const auto number = xsd::parse_number(term.text, term.datatype)) return number->is_true();
  if (xsd::is_numeric_datatype(term.datatype)) return false;
  return std::nullopt;
}

std::optional<bool> truth_of_value(Value value, const TermTable& terms) {
  if (value == unbound) return std::nullopt;
  if (const SmallNumber small = terms.small_number(value); small.kind != SmallNumber::Kind::none) {
    return to_number(small).is_true();
  }
  // Of the stored strings, only the first can be empty.
  const uint64_t* strings = &terms.dictionary().view().class_starts[static_cast<size_t>(TermClass::string)];
  if (value > strings[0] && value < strings[1]) return true;
  ThreadScratch scratch;
  return truth_of_term(terms.resolve(value, scratch.text()));
}

std::optional<bool> truth_of_temporary(const TemporaryTerm& temporary) {
  return temporary.form == TemporaryTerm::Form::term ? truth_of_term(temporary.term) : temporary.number.is_true();
}

bool has_text(Value value, const TermTable& terms) {
  ThreadScratch scratch;
  return !terms.resolve(value, scratch.text()).text.empty();
}

}  // namespace

std::optional<bool> effective_boolean(Operand operand, const TermTable& terms) {
  switch (operand.kind) {
    case OperandKind::error: break;
    case OperandKind::boolean:
    case OperandKind::integer: return operand.bits != 0;
    case OperandKind::floating:
    case OperandKind::single: return floating_number(operand).is_true();
    case OperandKind::value: return truth_of_value(operand.bits, terms);
    case OperandKind::text: return has_text(operand.bits, terms);
    case OperandKind::temporary: return truth_of_temporary(TemporaryTerm::of(operand));
  }
  return std::nullopt;
}

}  // namespace asterism
