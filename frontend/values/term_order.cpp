#include "frontend/values/term_order.h"

#include <array>
#include <bit>
#include <cmath>
#include <tuple>
#include <variant>

#include "frontend/values/boolean.h"
#include "frontend/values/date_time.h"
#include "frontend/values/number.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

/// A term's class, with its value where that is not its text.
struct ClassAndValue {
  TermClass term_class = TermClass::other;
  std::variant<std::monostate, xsd::Number, bool, xsd::DateTime> value;
};

ClassAndValue read_value(TermView term) {
  if (term.kind != TermKind::literal) return {term.kind == TermKind::iri ? TermClass::iri : TermClass::blank};
  if (!term.language.empty()) return {TermClass::tagged_string};
  if (term.datatype.empty()) return {TermClass::string};
  if (term.datatype == vocabulary::xsd_date_time) {
    if (const auto time = xsd::parse_date_time(term.text)) return {TermClass::date_time, *time};
  } else if (term.datatype == vocabulary::xsd_date) {
    if (const auto time = xsd::parse_date(term.text)) return {TermClass::date, *time};
  } else if (term.datatype == vocabulary::xsd_boolean) {
    if (const auto truth = xsd::parse_boolean(term.text)) return {TermClass::boolean, *truth};
  } else if (auto number = xsd::parse_number(term.text, term.datatype)) {
    return {TermClass::numeric, std::move(*number)};
  }
  return {};
}

/// Equal also for two terms of one class that have no value besides their text.
std::strong_ordering compare_values(const ClassAndValue& left, const ClassAndValue& right) {
  if (left.term_class != right.term_class) return left.term_class <=> right.term_class;
  if (const auto* number = std::get_if<xsd::Number>(&left.value)) {
    return xsd::compare_exactly(*number, std::get<xsd::Number>(right.value));
  }
  if (const auto* time = std::get_if<xsd::DateTime>(&left.value)) {
    return xsd::compare_instants(*time, std::get<xsd::DateTime>(right.value));
  }
  if (const auto* truth = std::get_if<bool>(&left.value)) return *truth <=> std::get<bool>(right.value);
  return std::strong_ordering::equal;
}

constexpr uint64_t top_bit = uint64_t{1} << 63;

void append_word_key(std::string& out, uint64_t word) {
  std::array<char, 8> bytes;
  for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(word >> (56 - 8 * i));
  out.append(bytes.data(), bytes.size());
}

/// Keeps the order of texts whatever follows them.
void append_closed_key(std::string& out, std::string_view text) {
  for (size_t zero = text.find('\0'); zero != std::string_view::npos; zero = text.find('\0')) {
    out.append(text.substr(0, zero + 1)).append(1, '\1');
    text.remove_prefix(zero + 1);
  }
  out.append(text).append(2, '\0');
}

/// The nearest double, and on which side of it the number is. Only a number beside it needs its digits.
void append_number_key(std::string& out, const xsd::Number& number) {
  const double nearest = number.to_double();
  const auto bits = std::bit_cast<uint64_t>(nearest);
  append_word_key(out, std::isnan(nearest) ? UINT64_MAX : nearest < 0 ? ~bits : bits | top_bit);
  const auto side = number.is_exact() ? number.exact.compare_with(nearest) : std::strong_ordering::equal;
  out += side < 0 ? '<' : side > 0 ? '>' : '=';
  if (side == 0) return;

  xsd::Decimal::DigitBuffer buffer;
  const xsd::Decimal::Digits digits = number.exact.digits(buffer);
  const size_t start = out.size();
  append_word_key(out, static_cast<uint64_t>(digits.magnitude) ^ top_bit);
  out.append(digits.significant).append(1, '\0');
  if (number.exact.sign() < 0) {
    for (size_t i = start; i < out.size(); ++i) out[i] = static_cast<char>(~out[i]);
  }
}

}  // namespace

TermClass classify(TermView term) { return read_value(term).term_class; }

std::strong_ordering compare_terms(TermView left, TermView right) {
  if (left.kind != right.kind) return left.kind <=> right.kind;
  if (left.kind != TermKind::literal) return left.text <=> right.text;
  if (const auto order = compare_values(read_value(left), read_value(right)); order != 0) return order;
  return std::tie(left.datatype, left.text, left.language) <=> std::tie(right.datatype, right.text, right.language);
}

void append_sort_key(std::string& out, TermView term) {
  const ClassAndValue read = read_value(term);
  switch (read.term_class) {
    case TermClass::blank:
    case TermClass::iri:
    case TermClass::string: break;
    case TermClass::numeric:
      append_number_key(out, std::get<xsd::Number>(read.value));
      out.append(term.datatype.substr(vocabulary::xsd.size())).append(1, '\0');
      break;
    case TermClass::boolean: out += std::get<bool>(read.value) ? '1' : '0'; break;
    case TermClass::date_time:
    case TermClass::date: {
      const auto& time = std::get<xsd::DateTime>(read.value);
      append_word_key(out, static_cast<uint64_t>(time.utc_seconds()) ^ top_bit);
      out.append(time.fraction).append(1, '\0');
      break;
    }
    case TermClass::tagged_string:
      append_closed_key(out, term.text);
      out += term.language;
      return;
    case TermClass::other: append_closed_key(out, term.datatype); break;
  }
  out += term.text;
}

bool differ_in_value(TermView left, TermView right) {
  if (left == right) return false;
  const ClassAndValue read = read_value(left);
  return std::holds_alternative<std::monostate>(read.value) || compare_values(read, read_value(right)) != 0;
}

SmallNumber small_number(TermView term) {
  using Kind = SmallNumber::Kind;
  const auto number = xsd::parse_number(term.text, term.datatype);
  if (!number || number->type == xsd::NumericType::float32) return {};
  if (number->type == xsd::NumericType::float64) return {Kind::floating, std::bit_cast<uint64_t>(number->floating)};
  const bool is_integer = number->type == xsd::NumericType::integer;
  const auto scaled = number->exact.to_int64(is_integer ? 0 : 6);
  if (!scaled) return {};
  return {is_integer ? Kind::integer : Kind::millionths, static_cast<uint64_t>(*scaled)};
}

}  // namespace asterism
