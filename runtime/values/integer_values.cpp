#include "runtime/values/integer_values.h"

#include <bit>
#include <charconv>
#include <cmath>
#include <compare>

#include "frontend/values/decimal.h"
#include "frontend/vocabulary.h"
#include "runtime/values/thread_scratch.h"

namespace asterism {
namespace {

/// Unordered where the small form does not tell.
std::partial_ordering compare_with_integer(SmallNumber stored, int64_t number) {
  switch (stored.kind) {
    case SmallNumber::Kind::integer: return static_cast<int64_t>(stored.bits) <=> number;
    case SmallNumber::Kind::millionths: return static_cast<int64_t>(stored.bits) <=> xsd::Int128{number} * 1'000'000;
    case SmallNumber::Kind::floating: {
      const auto floating = std::bit_cast<double>(stored.bits);
      return std::isnan(floating) ? std::strong_ordering::greater : 0 <=> xsd::Decimal(number).compare_with(floating);
    }
    case SmallNumber::Kind::none: break;
  }
  return std::partial_ordering::unordered;
}

}  // namespace

std::optional<int64_t> canonical_integer(TermView term) {
  if (term.datatype != vocabulary::xsd_integer) return std::nullopt;
  if (term.text.starts_with("-0") || (term.text.starts_with('0') && term.text.size() > 1)) return std::nullopt;
  int64_t number = 0;
  const auto [end, error] = std::from_chars(term.text.begin(), term.text.end(), number);
  if (error != std::errc() || end != term.text.end()) return std::nullopt;
  return number;
}

IntegerLiteral::IntegerLiteral(int64_t number)
    : size_(std::to_chars(text_.begin(), text_.end(), number).ptr - text_.data()) {}

TermView IntegerLiteral::view() const { return {TermKind::literal, {text_.data(), size_}, vocabulary::xsd_integer}; }

IntegerValues::IntegerValues(const Dictionary& dictionary, MemoryLease& memory)
    : dictionary_(dictionary),
      view_(dictionary.view()),
      memory_(memory),
      first_(view_.class_starts[static_cast<size_t>(TermClass::numeric)]),
      end_(view_.class_starts[static_cast<size_t>(TermClass::numeric) + 1]) {}

std::optional<TermId> IntegerValues::find(int64_t number) const {
  for (uint64_t low = 0, high = end_ - first_; low < high;) {
    const uint64_t middle = low + (high - low) / 2;
    const SmallNumber stored{static_cast<SmallNumber::Kind>(view_.number_kinds[middle]), view_.number_bits[middle]};
    const std::partial_ordering order = compare_with_integer(stored, number);
    if (order < 0) {
      low = middle + 1;
    } else if (order > 0) {
      high = middle;
    } else {
      // Mostly this is the only spelling of the value. The dictionary knows about the others.
      const TermId id{first_ + middle};
      if (stored.kind == SmallNumber::Kind::integer) {
        ThreadScratch scratch(1);
        if (canonical_integer(dictionary_.decode(id, scratch.text()))) return id;
      }
      return dictionary_.find(IntegerLiteral(number).view());
    }
  }
  return view_.late_count != 0 ? dictionary_.find(IntegerLiteral(number).view()) : std::nullopt;
}

}  // namespace asterism
