#include "frontend/values/term_order.h"

#include <bit>
#include <random>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "frontend/values/arithmetic.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

using namespace std::string_literals;

Term typed(const std::string& text, const std::string& type) {
  return Term::literal(text, std::string(vocabulary::xsd) + type);
}

std::string class_and_key(const Term& term) {
  std::string key(1, static_cast<char>(classify(term.view())));
  append_sort_key(key, term.view());
  return key;
}

/// Ascending values, each with its spellings.
std::vector<std::vector<Term>> ascending_values() {
  const std::string zeros(400, '0');
  return {
      {Term::blank("a")},
      {Term::iri("a")},
      {Term::iri("é")},
      {typed("-INF", "double"), typed("-1e999", "double"), typed("-1e39", "float")},
      {typed("-2" + zeros, "integer")},
      {typed("-1" + zeros + ".5", "decimal")},
      {typed("-1" + zeros, "integer")},
      {typed("-9007199254740993", "long")},
      {typed("-9007199254740992", "integer"), typed("-9007199254740992", "double")},
      {typed("-0.1", "double")},
      {typed("-0.100000000000000000001", "decimal")},
      {typed("-0.1", "decimal")},
      {typed("-0." + zeros + "1", "decimal")},
      {typed("0", "integer"), typed("-0", "double"), typed("1e-999", "double"), typed("-.0", "decimal")},
      {typed("0." + zeros + "1", "decimal")},
      {typed("5e-324", "double")},
      {typed("0.1", "decimal"), typed("+.10", "decimal")},
      {typed("0.1", "double"), typed("0.1000000000000000055511151231257827021181583404541015625", "decimal")},
      {typed("0.1", "float")},
      {typed("7", "integer"), typed("007", "integer"), typed("7", "int"), typed("7.", "decimal"), typed("7", "float")},
      {typed("18446744073709551615", "unsignedLong")},
      {typed("1" + zeros, "positiveInteger")},
      {typed("INF", "double"), typed("+INF", "float")},
      {typed("NaN", "double"), typed("NaN", "float")},
      {typed("false", "boolean"), typed("0", "boolean")},
      {typed("true", "boolean"), typed("1", "boolean")},
      {typed("-0044-03-15T12:00:00", "dateTime")},
      {typed("1999-12-31T24:00:00", "dateTime"), typed("2000-01-01T01:00:00.0+01:00", "dateTime")},
      {typed("2000-01-01T00:00:00.0000000000000000000001Z", "dateTime")},
      {typed("2000-01-01T00:00:00.1Z", "dateTime")},
      {typed("12000-01-01T00:00:00Z", "dateTime")},
      {typed("2000-01-01+01:00", "date")},
      {typed("2000-01-01", "date"), typed("2000-01-01Z", "date")},
      {Term::literal("")},
      {Term::literal("a")},
      {Term::tagged("a", "de")},
      {Term::tagged("a", "en")},
      {Term::tagged("a\0"s, "de")},
      {Term::tagged("a\1", "de")},
      {Term::literal("z", "a:b")},
      {Term::literal("a", "a:bc")},
      {typed("128", "byte")},
      {typed("x", "integer")},
  };
}

TEST(TermOrder, OrdersByClassThenExactValueAndKeysAgree) {
  std::vector<std::pair<size_t, Term>> ranked;
  size_t rank = 0;
  for (const auto& spellings : ascending_values()) {
    for (const Term& term : spellings) ranked.emplace_back(rank, term);
    ++rank;
  }
  for (const auto& [left_rank, left] : ranked) {
    for (const auto& [right_rank, right] : ranked) {
      SCOPED_TRACE(left.text + " " + left.datatype + " and " + right.text + " " + right.datatype);
      const auto order = compare_terms(left.view(), right.view());
      EXPECT_TRUE(left_rank == right_rank || order == (left_rank <=> right_rank));
      EXPECT_EQ(order == 0, left == right);
      EXPECT_EQ(order, class_and_key(left) <=> class_and_key(right));
      EXPECT_EQ(differ_in_value(left.view(), right.view()), left_rank != right_rank);
    }
  }
}

TEST(TermOrder, AgreesWithKeysAndWithLessThanOnCloseNumbers) {
  std::mt19937_64 random(1);
  std::vector<Term> terms;
  for (int i = 0; i < 24; ++i) {
    const double value = static_cast<double>(static_cast<int64_t>(random())) / static_cast<double>(random() >> (i * 2));
    terms.push_back(typed(fmt::format("{}", value), "double"));
    terms.push_back(typed(fmt::format("{}", value), "float"));
    for (const int digits : {0, 3, 15, 17, 25, 70})
      terms.push_back(typed(fmt::format("{:.{}f}", value, digits), "decimal"));
  }
  for (const Term& left : terms) {
    for (const Term& right : terms) {
      const auto order = compare_terms(left.view(), right.view());
      ASSERT_EQ(order, class_and_key(left) <=> class_and_key(right)) << left.text << " " << right.text;
      const auto promoted = xsd::compare_promoted(*xsd::parse_number(left.text, left.datatype),
                                                  *xsd::parse_number(right.text, right.datatype));
      ASSERT_TRUE(promoted == 0 || promoted == order) << left.text << " " << right.text;
    }
  }
}

TEST(TermOrder, IllFormedLiteralsAreOther) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"integer", {"", "+", "1.0", "1.", " 1", "1e0", "--1"}},
      {"decimal", {".", "1e0", "1.2.3", "INF"}},
      {"double", {"", ".", "e1", "1e", "1e+", "inf", "nan", "-NaN", "0x10", "+-1", "1 "}},
      {"unsignedByte", {"-1", "256"}},
      {"negativeInteger", {"0"}},
      {"long", {"9223372036854775808"}},
      {"boolean", {"TRUE", ""}},
      {"date", {"1900-02-29", "2000-13-01", "2000-00-01", "200-01-01", "02000-01-01", "2000-01-01+14:01", "2000-1-1"}},
      {"dateTime", {"2000-01-01", "2000-01-01T24:00:01", "2000-01-01T00:00:60", "2000-01-01T00:00:00.", ""}},
  };
  for (const auto& [type, texts] : cases) {
    for (const std::string& text : texts) EXPECT_EQ(classify(typed(text, type).view()), TermClass::other) << text;
  }
}

TEST(TermOrder, SmallNumbersAreExactOrAbsent) {
  using Kind = SmallNumber::Kind;
  const auto small = [](const std::string& text, const std::string& type) {
    const SmallNumber number = small_number(typed(text, type).view());
    return std::pair(number.kind, static_cast<int64_t>(number.bits));
  };
  EXPECT_EQ(small("-05", "short"), std::pair(Kind::integer, int64_t{-5}));
  EXPECT_EQ(small("-9223372036854775808", "integer"), std::pair(Kind::integer, INT64_MIN));
  EXPECT_EQ(small("1.2500000000", "decimal"), std::pair(Kind::millionths, int64_t{1'250'000}));
  EXPECT_EQ(small("1.5", "double"), std::pair(Kind::floating, std::bit_cast<int64_t>(1.5)));
  EXPECT_EQ(small("9223372036854775808", "integer").first, Kind::none);
  EXPECT_EQ(small("0.0000001", "decimal").first, Kind::none);
  EXPECT_EQ(small("9223372036855", "decimal").first, Kind::none);
  EXPECT_EQ(small("1.5", "float").first, Kind::none);
}

}  // namespace
}  // namespace asterism
