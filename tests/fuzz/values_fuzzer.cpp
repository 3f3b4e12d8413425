// The input is two lines. The first byte of each chooses a datatype, and the rest is a lexical form.
#include <array>
#include <string>

#include "frontend/values/arithmetic.h"
#include "frontend/values/sort_order.h"
#include "frontend/values/temporal_arithmetic.h"
#include "frontend/values/term_order.h"
#include "tests/fuzz/fuzzing.h"

namespace asterism::fuzzing {
namespace {

Term take_literal(std::string_view& input) {
  constexpr std::array datatypes{
      "integer", "decimal", "float",        "double",          "dateTime",        "date",
      "boolean", "byte",    "unsignedLong", "negativeInteger", "string",          "dateTimeStamp",
      "time",    "gYear",   "gMonthDay",    "duration",        "dayTimeDuration", "yearMonthDuration"};
  const std::string_view line = take_until(input, '\n');
  if (line.empty()) return Term::literal("");
  const char* const datatype = datatypes[static_cast<unsigned char>(line[0]) % datatypes.size()];
  return Term::literal(line.substr(1), std::string("http://www.w3.org/2001/XMLSchema#") + datatype);
}

void check_order(TermView left, TermView right) {
  const std::strong_ordering order = compare_terms(left, right);
  require((order == 0) == (left == right), "only the same terms are equal");
  require((order < 0) == (compare_terms(right, left) > 0), "the order is antisymmetric");
  require(compare_sorted_terms(left, right) == (0 <=> compare_sorted_terms(right, left)), "so is that of ORDER BY");
  if (classify(left) != classify(right)) return;
  std::string left_key, right_key;
  append_sort_key(left_key, left);
  append_sort_key(right_key, right);
  require((left_key <=> right_key) == order, "sort keys order as the terms do");
}

void check_canonical(const std::optional<xsd::Number>& number) {
  if (!number) return;
  std::string text;
  xsd::append_canonical(text, *number);
  const auto again = xsd::parse_number(text, number->type);
  require(again && xsd::compare_exactly(*again, *number) == 0, "a number's canonical form has its value");
}

void check_arithmetic(const xsd::Number& left, const xsd::Number& right) {
  for (const auto operation : {xsd::negate, xsd::round_down, xsd::round_up, xsd::round_to_nearest}) {
    check_canonical(operation(left));
  }
  check_canonical(xsd::add(left, right));
  check_canonical(xsd::subtract(left, right));
  check_canonical(xsd::multiply(left, right));
  check_canonical(xsd::divide(left, right));
  check_canonical(xsd::convert(left, right.type));
  if (!left.is_exact() || !right.is_exact()) return;
  require(xsd::compare_exactly(xsd::subtract(xsd::add(left, right), right), left) == 0, "exact sums lose nothing");
}

void check_written(const std::optional<xsd::TemporalLiteral>& literal) {
  require(!literal || xsd::parse_temporal(literal->text, literal->type), "a computed time is well-formed");
}

void check_times(const xsd::Temporal& left, const std::optional<xsd::Temporal>& right) {
  const xsd::TemporalLiteral canonical = xsd::TemporalLiteral::of(left);
  const std::optional<xsd::Temporal> again = xsd::parse_temporal(canonical.text, canonical.type);
  require(again && xsd::are_equal(*again, left) == true, "a time's canonical form has its value");
  if (!right) return;
  const std::strong_ordering order = xsd::compare_for_sorting(left, *right);
  require(xsd::compare_temporals(left, *right).value_or(order) == order, "ORDER BY agrees with <");
  const auto left_word = xsd::sorting_word(left), right_word = xsd::sorting_word(*right);
  require(!left_word || !right_word || (*left_word <=> *right_word) == order, "sorting words order as the times do");
  check_written(xsd::add(left, *right));
  check_written(xsd::subtract(left, *right));
}

void check_literals(std::string_view input) {
  const Term left = take_literal(input), right = take_literal(input);
  check_order(left.view(), right.view());
  small_number(left.view());
  if (const auto time = xsd::parse_temporal(left.view())) check_times(*time, xsd::parse_temporal(right.view()));
  const auto first = xsd::parse_number(left.text, left.datatype);
  const auto second = xsd::parse_number(right.text, right.datatype);
  check_canonical(first);
  if (first && second) check_arithmetic(*first, *second);
}

}  // namespace
}  // namespace asterism::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    asterism::fuzzing::check_literals(asterism::fuzzing::as_text(data, size));
  } catch (const asterism::Error& error) {
    asterism::fuzzing::require_refusal(error);
  }
  return 0;
}
