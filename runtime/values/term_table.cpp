#include "runtime/values/term_table.h"

#include <array>
#include <atomic>
#include <bit>

#include <xxhash.h>

#include "frontend/values/boolean.h"
#include "frontend/vocabulary.h"
#include "runtime/values/computed_terms.h"
#include "runtime/values/integer_values.h"
#include "runtime/values/operand_reader.h"
#include "runtime/values/temporary.h"
#include "runtime/values/thread_scratch.h"

namespace asterism {
namespace {

Value intern_number(TermTable& terms, const xsd::Number& number) {
  ThreadScratch scratch;
  xsd::append_canonical(scratch.text(), number);
  return terms.intern({TermKind::literal, scratch.text(), xsd::datatype_of(number.type)});
}

Value intern_temporary(TermTable& terms, const TemporaryTerm& temporary) {
  if (temporary.form == TemporaryTerm::Form::term) return terms.intern(temporary.term);
  if (temporary.form == TemporaryTerm::Form::number) return intern_number(terms, temporary.number);
  ThreadScratch scratch;
  return terms.intern({TermKind::literal, terms.resolve(temporary.source, scratch.text()).text});
}

/// Nothing unless both have a small form.
std::optional<std::strong_ordering> compare_small_numbers(SmallNumber left, SmallNumber right) {
  if (left.kind == SmallNumber::Kind::none || right.kind == SmallNumber::Kind::none) return std::nullopt;
  if (left.kind == right.kind && left.kind != SmallNumber::Kind::floating) {
    return static_cast<int64_t>(left.bits) <=> static_cast<int64_t>(right.bits);
  }
  return xsd::compare_exactly(to_number(left), to_number(right));
}

template <class Relation>
auto relate_terms(const TermTable& terms, Value left, Value right, Relation relation) {
  ThreadScratch left_scratch(0);
  ThreadScratch right_scratch(1);
  return relation(terms.resolve(left, left_scratch.text()), terms.resolve(right, right_scratch.text()));
}

}  // namespace

struct TermTable::Computed {
  Computed(const Dictionary& dictionary, MemoryBudget& budget)
      : memory(budget, "Extend or Aggregate, which keep the terms that they compute"),
        terms(dictionary, memory),
        integers(dictionary, memory) {}

  MemoryLease memory;
  ComputedTerms terms;
  IntegerValues integers;
  std::array<std::atomic<Value>, 2> booleans{};
};

TermTable::TermTable(const Dictionary& dictionary, MemoryBudget& budget)
    : dictionary_(dictionary), view_(dictionary.view()), computed_(std::make_unique<Computed>(dictionary, budget)) {}

TermTable::~TermTable() = default;

Value TermTable::intern(TermView term) {
  const std::optional<int64_t> number = canonical_integer(term);
  return number && fits_inline(*number) ? computed_->integers.of(*number) : computed_->terms.intern(term);
}

Value TermTable::of_integer(int64_t number) {
  return fits_inline(number) ? computed_->integers.of(number) : computed_->terms.intern(IntegerLiteral(number).view());
}

Value TermTable::materialize(Operand operand) {
  switch (operand.kind) {
    case OperandKind::error: break;
    case OperandKind::value: return operand.bits;
    case OperandKind::integer: return of_integer(static_cast<int64_t>(operand.bits));
    case OperandKind::floating:
      return intern_number(*this, xsd::Number::of_double(std::bit_cast<double>(operand.bits)));
    case OperandKind::temporary: return intern_temporary(*this, TemporaryTerm::of(operand));
    case OperandKind::boolean: {
      const bool truth = operand.bits != 0;
      std::atomic<Value>& known = computed_->booleans[truth];
      if (known.load() == unbound)
        known = intern({TermKind::literal, xsd::canonical_boolean(truth), vocabulary::xsd_boolean});
      return known.load();
    }
  }
  return unbound;
}

TermView TermTable::resolve(Value value, std::string& scratch) const {
  if (is_interned(value)) return ComputedTerm::of(value).view();
  if (!is_inline_integer(value)) return dictionary_.decode(TermId{value}, scratch);
  scratch = IntegerLiteral(inline_integer(value)).view().text;
  return {TermKind::literal, scratch, vocabulary::xsd_integer};
}

TermClass TermTable::term_class(Value value) const {
  if (is_inline_integer(value)) return TermClass::numeric;
  if (is_interned(value)) return ComputedTerm::of(value).term_class;
  unsigned passed = 0;
#pragma GCC unroll 8
  for (unsigned i = 1; i < term_class_count; ++i) passed += value >= view_.class_starts[i];
  return static_cast<TermClass>(passed);
}

SmallNumber TermTable::small_number(Value value) const {
  if (is_inline_integer(value)) return {SmallNumber::Kind::integer, static_cast<uint64_t>(inline_integer(value))};
  if (is_interned(value)) return {ComputedTerm::of(value).number_kind, ComputedTerm::of(value).number_bits};
  const uint64_t* starts = &view_.class_starts[static_cast<size_t>(TermClass::numeric)];
  if (value < starts[0] || value >= starts[1]) return {};
  return {static_cast<SmallNumber::Kind>(view_.number_kinds[value - starts[0]]), view_.number_bits[value - starts[0]]};
}

std::strong_ordering TermTable::compare(Value left, Value right) const {
  if (left == right || left == unbound || right == unbound || (left | right) < interned_tag) return left <=> right;
  if (is_inline_integer(left & right)) return inline_integer(left) <=> inline_integer(right);
  const TermClass left_class = term_class(left);
  if (const auto order = left_class <=> term_class(right); order != 0) return order;
  if (left_class == TermClass::numeric) {
    const auto order = compare_small_numbers(small_number(left), small_number(right));
    if (order && *order != 0) return *order;
  }
  if (is_interned(left) && is_interned(right)) {
    return compare_terms(ComputedTerm::of(left).view(), ComputedTerm::of(right).view());
  }
  return relate_terms(*this, left, right, compare_terms);
}

bool TermTable::differ_in_value(Value left, Value right) const {
  if (left == right || left == unbound || right == unbound) return left != right;
  const TermClass left_class = term_class(left);
  const bool has_spellings = left_class >= TermClass::numeric && left_class <= TermClass::date;
  if (!has_spellings || left_class != term_class(right)) return true;
  if (const auto order = compare_small_numbers(small_number(left), small_number(right))) return *order != 0;
  return relate_terms(*this, left, right, asterism::differ_in_value);
}

uint64_t TermTable::portable_hash(Value value) const {
  return is_interned(value) ? ComputedTerm::of(value).hash : XXH3_64bits(&value, sizeof value);
}

void TermTable::encode(Value value, std::string& out) const {
  append_bytes(out, is_interned(value) ? interned_tag : value);
  if (is_interned(value)) append_bytes(out, Term::copy_of(ComputedTerm::of(value).view()));
}

Value TermTable::read_encoded(ByteReader& in) {
  const auto value = in.read<Value>();
  return is_interned(value) ? intern(in.read<Term>().view()) : value;
}

}  // namespace asterism
