#include "runtime/values/term_table.h"

#include <bit>
#include <set>
#include <thread>

#include <gtest/gtest.h>

#include "frontend/values/sort_order.h"
#include "tests/runtime/values/small_dictionary.h"

namespace asterism::value_tests {
namespace {

std::vector<std::string> assorted_terms() {
  return {"_:a",
          "<a>",
          "<b>",
          "-3^integer",
          "05^integer",
          "5^integer",
          "5^int",
          "5.0^decimal",
          "5.5^decimal",
          "5^double",
          "5^float",
          "NaN^double",
          "-0^integer",
          "4611686018427387904^integer",
          "99999999999999999999^integer",
          "1^boolean",
          "true^boolean",
          "2000-01-01^date",
          "2000-01-01Z^date",
          "2000-01-01T00:00:00^dateTime",
          "2000-01-02T00:00:00^dateTime",
          "2000-01-01T01:00:00+01:00^dateTimeStamp",
          "PT1H^duration",
          "PT60M^dayTimeDuration",
          "PT7M^dayTimeDuration",
          "a^duration",
          "2000^gYear",
          "a^token",
          "a^zero",
          "",
          "a",
          "a@en",
          "a@fr",
          "a^integer",
          "a^custom"};
}

TEST(TermTable, EachTermHasOneValueOrderedAsTermsAre) {
  const std::vector<std::string> all = assorted_terms();
  for (const size_t step : {1, 2, 3, 100}) {
    std::vector<std::string> stored;
    for (size_t i = step - 1; i < all.size(); i += step) stored.push_back(all[i]);
    const SmallDictionary dictionary(stored);
    MemoryBudget budget;
    TermTable terms(dictionary, budget);
    for (const std::string& notation : all) {
      const Term left = term_of(notation);
      const Value value = terms.intern(left.view());
      std::string scratch;
      EXPECT_EQ(notation_of(terms.resolve(value, scratch)), notation);
      EXPECT_EQ(is_stored(value), dictionary.find(left.view()).has_value());
      EXPECT_EQ(terms.term_class(value), classify(left.view()));
      EXPECT_TRUE(terms.compare(unbound, value) < 0 && terms.differ_in_value(value, unbound));
      for (const std::string& other : all) {
        const Term right = term_of(other);
        const Value right_value = terms.intern(right.view());
        EXPECT_EQ(value == right_value, notation == other);
        EXPECT_EQ(terms.compare(value, right_value), compare_sorted_terms(left.view(), right.view()))
            << notation << other;
        const bool is_ordered = is_stored(value) && terms.ids_sorted_with(value).has(right_value);
        EXPECT_TRUE(!is_ordered || terms.compare(value, right_value) == (value <=> right_value)) << notation << other;
        EXPECT_EQ(terms.differ_in_value(value, right_value), compare_sorted_values(left.view(), right.view()) != 0);
      }
    }
  }
}

TEST(TermTable, AnIntegerIsAnIdOnlyIfItsCanonicalLiteralIsStored) {
  std::vector<std::string> stored{"05^integer",
                                  "6^int",
                                  "7.0^decimal",
                                  "8^double",
                                  "+9^integer",
                                  "9^integer",
                                  "09^integer",
                                  "4101^integer",
                                  "-4087^integer",
                                  "NaN^double",
                                  "9223372036854775807^integer"};
  for (const char* extra : {"2.5^decimal", "10^float", "10^integer"}) {
    stored.emplace_back(extra);
    const SmallDictionary dictionary(stored);
    MemoryBudget budget;
    TermTable terms(dictionary, budget);
    std::vector<int64_t> numbers{INT64_MAX, INT64_MIN, int64_t{1} << 62, -(int64_t{1} << 62), 4101, -4087, 4105};
    for (int64_t i = 0; i < 24; ++i) numbers.push_back(i % 12);
    numbers.push_back(4101);
    for (const int64_t number : numbers) {
      const Term term = term_of(std::to_string(number) + "^integer");
      const Value value = terms.of_integer(number);
      std::string scratch;
      EXPECT_EQ(terms.resolve(value, scratch), term.view());
      EXPECT_EQ(is_stored(value), dictionary.find(term.view()).has_value()) << number;
      EXPECT_EQ(terms.intern(term.view()), value);
    }
  }
}

TEST(TermTable, OperandsBecomeCanonicalLiterals) {
  const SmallDictionary dictionary({"true^boolean", "1.5E0^double"});
  MemoryBudget budget;
  TermTable terms(dictionary, budget);
  EXPECT_EQ(terms.materialize({}), unbound);
  EXPECT_EQ(terms.materialize({OperandKind::floating, std::bit_cast<uint64_t>(1.5)}), 1);
  EXPECT_EQ(terms.materialize({OperandKind::boolean, 1}), 2);
  EXPECT_EQ(terms.materialize({OperandKind::boolean, 0}), terms.intern(term_of("false^boolean").view()));
}

TEST(TermTable, ValuesAndHashesCrossRanks) {
  const SmallDictionary dictionary({"a", "5^integer"});
  MemoryBudget budget;
  TermTable here(dictionary, budget);
  TermTable there(dictionary, budget);
  std::set<uint64_t> hashes;
  for (const std::string& notation : assorted_terms()) {
    const Value value = here.intern(term_of(notation).view());
    std::string bytes;
    here.encode(value, bytes);
    ByteReader in(bytes);
    const Value received = there.read_encoded(in);
    EXPECT_EQ(received, there.intern(term_of(notation).view()));
    EXPECT_EQ(here.portable_hash(value), there.portable_hash(received));
    EXPECT_TRUE(hashes.insert(here.portable_hash(value)).second);
  }
}

TEST(TermTable, ThreadsAgreeOnValues) {
  const SmallDictionary dictionary({"7"});
  MemoryBudget budget;
  TermTable terms(dictionary, budget);
  std::vector<std::vector<Value>> seen(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(seen.size());
    for (auto& values : seen) {
      threads.emplace_back([&terms, &values] {
        for (int i = 0; i < 30'000; ++i) values.push_back(terms.intern({TermKind::literal, std::to_string(i)}));
      });
    }
  }
  for (const auto& values : seen) EXPECT_EQ(values, seen[0]);
  std::string scratch;
  for (size_t i = 0; i < seen[0].size(); ++i) ASSERT_EQ(terms.resolve(seen[0][i], scratch).text, std::to_string(i));
}

TEST(TermTable, GrowthIsChargedAndGivenBack) {
  const SmallDictionary dictionary;
  MemoryBudget budget(1 << 20);
  {
    TermTable terms(dictionary, budget);
    EXPECT_EQ(budget.used(), 0);
    const auto fill = [&] {
      for (int i = 0; i < 100'000; ++i) terms.intern({TermKind::iri, std::to_string(i)});
    };
    EXPECT_THROW(fill(), Error);
  }
  EXPECT_EQ(budget.used(), 0);
}

}  // namespace
}  // namespace asterism::value_tests
