#include "runtime/values/passing_terms.h"

#include <algorithm>
#include <new>

#include "runtime/values/integer_values.h"
#include "runtime/values/operand_reader.h"

namespace asterism {

PassingTerms::PassingTerms(TermTable& terms, MemoryLease& memory)
    : terms_(terms),
      memory_(memory),
      first_cell_(interned_tag | passing_bit | terms.next_passing_series() << index_bits) {}

uint64_t PassingTerms::add(TermView term) {
  if (!terms_.lets_terms_pass()) return terms_.intern(term);
  const size_t bytes = sizeof(TermView) + term.text.size() + term.datatype.size() + term.language.size();
  void* const place = arena_.allocate(bytes, memory_);
  char* free = static_cast<char*>(place) + sizeof(TermView);
  const auto copy = [&](std::string_view text) {
    return std::string_view(std::exchange(free, std::ranges::copy(text, free).out), text.size());
  };
  added_.push_back(new (place) TermView{term.kind, copy(term.text), copy(term.datatype), copy(term.language)});
  bytes_ += bytes;
  return first_cell_ + (added_.size() - 1);
}

uint64_t PassingTerms::add_number(const xsd::Number& number) {
  scratch_.clear();
  xsd::append_canonical(scratch_, number);
  return add(TermView{TermKind::literal, scratch_, xsd::datatype_of(number.type)});
}

uint64_t PassingTerms::add_unless_recent(Operand operand) {
  Recent& recent = recent_[(operand.bits * 0x9e3779b97f4a7c15 >> 32) * recent_.size() >> 32];
  if (recent.operand.kind == operand.kind && recent.operand.bits == operand.bits) return recent.cell;
  const uint64_t cell = operand.kind == OperandKind::text
                            ? add(TermView{TermKind::literal, terms_.resolve(operand.bits, scratch_).text})
                            : add_number(floating_number(operand));
  recent = {operand, cell};
  return cell;
}

uint64_t PassingTerms::add(Operand operand) {
  switch (operand.kind) {
    case OperandKind::error:
    case OperandKind::value:
    case OperandKind::boolean: break;
    case OperandKind::integer: {
      const auto number = static_cast<int64_t>(operand.bits);
      return fits_inline(number) ? terms_.of_integer(number) : add(IntegerLiteral(number).view());
    }
    case OperandKind::floating:
    case OperandKind::single:
    case OperandKind::text: return add_unless_recent(operand);
    case OperandKind::temporary: {
      const TemporaryTerm& temporary = TemporaryTerm::of(operand);
      return temporary.form == TemporaryTerm::Form::term ? add(temporary.term) : add_number(temporary.number);
    }
  }
  return terms_.materialize(operand);
}

}  // namespace asterism
