#include "runtime/values/term_table.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>

#include <xxhash.h>

#include "frontend/values/boolean.h"
#include "frontend/values/sort_order.h"
#include "frontend/vocabulary.h"
#include "index/store/dictionary/term_cursor.h"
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
  return temporary.form == TemporaryTerm::Form::term ? terms.intern(temporary.term)
                                                     : intern_number(terms, temporary.number);
}

Value intern_text(TermTable& terms, Value source) {
  ThreadScratch scratch;
  return terms.intern({TermKind::literal, terms.resolve(source, scratch.text()).text});
}

/// For two numbers. Nothing if one of them would have to be parsed.
std::optional<std::strong_ordering> compare_numbers(const TermTable& terms, Value left, Value right) {
  const SmallNumber first = terms.small_number(left);
  const SmallNumber second = terms.small_number(right);
  if (first.kind == second.kind &&
      (first.kind == SmallNumber::Kind::integer || first.kind == SmallNumber::Kind::millionths)) {
    return static_cast<int64_t>(first.bits) <=> static_cast<int64_t>(second.bits);
  }
  const std::optional<xsd::Number> left_number = number_without_parsing(left, terms);
  const std::optional<xsd::Number> right_number = number_without_parsing(right, terms);
  if (!left_number || !right_number) return std::nullopt;
  return xsd::compare_exactly(*left_number, *right_number);
}

bool may_be_temporal(TermClass term_class) {
  return term_class == TermClass::date_time || term_class == TermClass::date || term_class == TermClass::other;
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
      : memory(budget, "Extend or Aggregate, which keep the terms that they compute", FillMark::lasting),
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
    case OperandKind::single: return intern_number(*this, floating_number(operand));
    case OperandKind::text: return intern_text(*this, operand.bits);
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
  if (!is_inline_integer(value)) return storage::decode_term(view_, value, scratch);
  scratch = IntegerLiteral(inline_integer(value)).view().text;
  return {TermKind::literal, scratch, vocabulary::xsd_integer};
}

TermClass TermTable::term_class(Value value) const {
  if (is_inline_integer(value)) return TermClass::numeric;
  if (is_interned(value)) return ComputedTerm::of(value).term_class;
  return view_.class_of(value);
}

SmallNumber TermTable::small_number(Value value) const {
  if (is_inline_integer(value)) return {SmallNumber::Kind::integer, static_cast<uint64_t>(inline_integer(value))};
  if (is_interned(value)) return {ComputedTerm::of(value).number_kind, ComputedTerm::of(value).number_bits};
  if (view_.is_late(value)) return view_.late_term(value).number;
  const uint64_t* starts = &view_.class_starts[static_cast<size_t>(TermClass::numeric)];
  if (value < starts[0] || value >= starts[1]) return {};
  return {static_cast<SmallNumber::Kind>(view_.number_kinds[value - starts[0]]), view_.number_bits[value - starts[0]]};
}

storage::LiteralIndex::IdInterval TermTable::ids_sorted_with(Value id) const {
  const uint64_t first_date = view_.start_of(TermClass::date);
  if (id < view_.start_of(TermClass::date_time)) return {0, view_.first_late()};
  if (id < first_date) return {0, first_date};
  const auto times = dictionary_.literals().unordered_times();
  if (times.has(id)) return {};
  return {id < view_.end_of(TermClass::date) ? first_date : 0, id < times.begin ? times.begin : view_.first_late()};
}

bool TermTable::are_sorted_ids(Value left, Value right) const {
  const auto [low, high] = std::minmax(left, right);
  if (high < view_.start_of(TermClass::date)) return true;
  if (high < view_.end_of(TermClass::date)) return !view_.is_in(low, TermClass::date_time);
  if (high < view_.start_of(TermClass::other)) return true;
  if (high >= view_.first_late()) return false;
  const auto times = dictionary_.literals().unordered_times();
  return !times.has(low) && !times.has(high);
}

std::strong_ordering TermTable::compare(Value left, Value right) const {
  if (left == right || left == unbound || right == unbound || are_sorted_ids(left, right)) return left <=> right;
  if (is_inline_integer(left & right)) return inline_integer(left) <=> inline_integer(right);
  const TermClass left_class = term_class(left);
  const TermClass right_class = term_class(right);
  if (may_be_temporal(left_class) || may_be_temporal(right_class))
    return relate_terms(*this, left, right, compare_sorted_terms);
  if (left_class != right_class) return left_class <=> right_class;
  if (left_class == TermClass::numeric) {
    const auto order = compare_numbers(*this, left, right);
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
  const TermClass right_class = term_class(right);
  if (may_be_temporal(left_class) && may_be_temporal(right_class)) {
    // Two ids of an unknown type are different values.
    if (std::max(left_class, right_class) == TermClass::other && are_sorted_ids(left, right)) return true;
  } else if (left_class != right_class || (left_class != TermClass::numeric && left_class != TermClass::boolean)) {
    return true;
  }
  const auto order =
      left_class == TermClass::numeric ? compare_numbers(*this, left, right) : order_without_decoding(left, right);
  return (order ? *order : relate_terms(*this, left, right, compare_sorted_values)) != 0;
}

std::optional<std::strong_ordering> TermTable::order_without_decoding(Value left, Value right) const {
  if (is_interned(left) && is_interned(right)) {
    const ComputedTerm& first = ComputedTerm::of(left);
    const ComputedTerm& second = ComputedTerm::of(right);
    if (first.term_class != TermClass::string || second.term_class != TermClass::string) return std::nullopt;
    return first.text() <=> second.text();
  }
  const Value low = std::min(left, right);
  const Value high = std::max(left, right);
  const auto are_in = [&](TermClass both) { return low >= view_.start_of(both) && high < view_.end_of(both); };
  // Ids ascend with time, so two differ in value unless the higher one is another spelling of the id before it.
  const bool are_times = are_in(TermClass::date_time) || are_in(TermClass::date);
  if (are_times && (dictionary_.literals().starts_instant(high) || low == high)) return left <=> right;
  return std::nullopt;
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
