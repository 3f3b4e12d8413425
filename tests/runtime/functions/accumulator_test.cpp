#include "runtime/functions/accumulator.h"

#include <gmock/gmock.h>

#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

using Kind = AggregateFunction;

/// Splits the rows at each place, and merges the two states both within a rank and across ranks.
void expect_aggregate(const AggregateSpec& spec, const std::vector<std::string>& rows,
                      const testing::Matcher<std::string>& expected, uint64_t times = 1) {
  for (size_t split = 0; split <= rows.size(); ++split) {
    for (const bool remote : {false, true}) {
      const std::vector<std::string> stored(rows.begin(), rows.begin() + std::ssize(rows) / 2);
      FunctionRig here(stored);
      FunctionRig other_rank(stored);
      FunctionRig& there = remote ? other_rank : here;
      MemoryLease memory(here.budget, "a group");
      Accumulator first(spec, here.terms, memory);
      Accumulator second(spec, there.terms, memory);
      AggregateState into;
      AggregateState from;
      for (size_t i = 0; i < split; ++i) first.add(into, here.value(rows[i]), times);
      for (size_t i = split; i < rows.size(); ++i) second.add(from, there.computed(rows[i]), times);
      if (remote) {
        std::string bytes;
        second.encode(from, bytes);
        ByteReader in(bytes);
        first.merge_encoded(into, in);
        EXPECT_TRUE(in.at_end());
      } else {
        first.merge(into, from);
      }
      EXPECT_THAT(here.show({OperandKind::value, first.finish(into)}), expected)
          << testing::PrintToString(rows) << " split at " << split;
    }
  }
}

/// Each row is a partial group of its own, which comes from another rank and counts three times.
void expect_phases_agree(Kind kind, const std::vector<std::string>& rows) {
  FunctionRig here(rows);
  FunctionRig there(rows);
  MemoryLease memory(here.budget, "a group");
  Accumulator whole({.function = kind}, here.terms, memory);
  Accumulator partial({.function = kind, .phase = AggregatePhase::partial}, there.terms, memory);
  Accumulator last({.function = kind, .phase = AggregatePhase::final}, here.terms, memory);
  AggregateState expected;
  AggregateState total;
  for (const std::string& row : rows) {
    whole.add(expected, here.computed(row), 6);
    AggregateState part;
    partial.add(part, there.value(row), 2);
    std::string bytes;
    there.terms.encode(partial.finish(part), bytes);
    ByteReader in(bytes);
    last.add(total, {OperandKind::value, here.terms.read_encoded(in)}, 3);
  }
  EXPECT_EQ(here.show({OperandKind::value, last.finish(total)}),
            here.show({OperandKind::value, whole.finish(expected)}))
      << testing::PrintToString(rows);
}

TEST(Accumulator, PartialSumsFinishAsTheWholeWould) {
  for (const Kind kind : {Kind::sum, Kind::avg}) {
    expect_phases_agree(kind, {});
    expect_phases_agree(kind, {"1^integer", "9223372036854775807^integer", "3074457345618258602^integer"});
    expect_phases_agree(kind, {"1^integer", "0.0^decimal"});
    expect_phases_agree(kind, {"0.0000001^decimal", "4000000000000.5^decimal", "-0.25^decimal"});
    expect_phases_agree(kind, {"1.5E0^float", "0.5^decimal"});
    expect_phases_agree(kind, {"1.5E0^float", "2.5E0^double"});
    expect_phases_agree(kind, {"1^integer", "a"});
    expect_phases_agree(kind, {error, "1^integer"});
  }
}

TEST(Accumulator, NoRowsGiveZeroNothingOrTheEmptyString) {
  for (const bool distinct : {false, true}) {
    for (const Kind kind : {Kind::count, Kind::sum, Kind::avg}) expect_aggregate({kind, distinct}, {}, "0^integer");
    for (const Kind kind : {Kind::min, Kind::max, Kind::sample}) expect_aggregate({kind, distinct}, {}, error);
    expect_aggregate({Kind::group_concat, distinct, ","}, {}, "");
    expect_aggregate({Kind::sum, distinct}, {"a"}, "0^integer", 0);
  }
}

TEST(Accumulator, ErrorsSpoilOnlySumsAndConcatenations) {
  const std::vector<std::string> rows{error, "2.5^decimal", error};
  for (const bool distinct : {false, true}) {
    expect_aggregate({Kind::count, distinct}, rows, "1^integer");
    for (const Kind kind : {Kind::min, Kind::max, Kind::sample})
      expect_aggregate({kind, distinct}, rows, "2.5^decimal");
    for (const Kind kind : {Kind::sum, Kind::avg, Kind::group_concat}) {
      expect_aggregate({kind, distinct}, {"1.5^decimal", error, "2^integer"}, error);
      expect_aggregate({kind, distinct}, {"1.5^decimal", "_:a", "2^integer"}, error);
    }
  }
}

TEST(Accumulator, SumsPromoteAndNeverOverflow) {
  const std::string largest = "9223372036854775807^integer";
  expect_aggregate({Kind::sum}, {"0.1^decimal", "0.2^decimal", "1^int"}, "1.3^decimal");
  expect_aggregate({Kind::sum}, {"2E-1^double", "0.2^decimal"}, "4.0E-1^double");
  expect_aggregate({Kind::sum}, {"1.5^float", "1^integer"}, "5.0E0^float", 2);
  expect_aggregate({Kind::sum}, {largest, largest, "-1^integer"}, "18446744073709551613^integer");
  expect_aggregate({Kind::sum}, {largest, largest, "-" + largest}, "27670116110564327421^integer", 3);
  expect_aggregate({Kind::sum}, {std::string(40, '9') + "^integer", "1^integer"},
                   "1" + std::string(40, '0') + "^integer");
  expect_aggregate({Kind::avg}, {"1^integer", "2^integer", "3^integer"}, "2.0^decimal", 5);
  expect_aggregate({Kind::avg}, {"1^integer", "2^double"}, "1.5E0^double");
  expect_aggregate({Kind::count}, {"a"}, "18446744073709551615^integer", UINT64_MAX);
}

TEST(Accumulator, MinAndMaxReturnTheTermAsItIs) {
  const std::vector<std::string> rows{"10^integer", "2E-1^double", "010^integer", "0.3^decimal"};
  expect_aggregate({Kind::min}, rows, "2E-1^double");
  expect_aggregate({Kind::max}, rows, "10^integer");
  expect_aggregate({Kind::max}, {"a", "<a:z>", "b", "1^integer"}, "b");
}

TEST(Accumulator, GroupConcatMakesASimpleLiteral) {
  const std::string long_text(100, 'x');
  expect_aggregate({Kind::group_concat, false, ", "}, {"", "a@en", long_text, "<a:b>"}, ", a, " + long_text + ", a:b");
  expect_aggregate({Kind::group_concat, false, ""}, {"01^integer", "", "b"}, "0101bb", 2);
}

TEST(Accumulator, DistinctComparesTerms) {
  const std::vector<std::string> rows{"1^integer", "01^integer", "1^integer", "2.5^decimal", "2.5^decimal"};
  expect_aggregate({Kind::count, true}, rows, "3^integer", 4);
  expect_aggregate({Kind::avg, true}, rows, "1.5^decimal");
  expect_aggregate({Kind::group_concat, true, "|"}, {"a", "b", "a"}, testing::AnyOf("a|b", "b|a"));
}

TEST(Accumulator, GroupsThatGrowTogetherStayApart) {
  FunctionRig rig;
  MemoryLease memory(rig.budget, "a group");
  Accumulator sum({Kind::sum, true}, rig.terms, memory);
  std::vector<AggregateState> groups(10);
  for (uint64_t i = 0; i < 20'000; ++i) sum.add(groups[i % 10], {OperandKind::integer, i % 10'000}, 1);
  for (int64_t i = 0; i < 10; ++i) EXPECT_EQ(sum.finish(groups[i]), rig.terms.of_integer(4'995'000 + 1000 * i));
}

TEST(Accumulator, GrowthMeetsTheLimits) {
  FunctionRig rig({}, 1 << 20);
  MemoryLease memory(rig.budget, "a group");
  Accumulator concat({Kind::group_concat, false, " "}, rig.terms, memory);
  AggregateState text;
  EXPECT_THROW(concat.add(text, rig.value("a"), 1 << 20), Error);
  EXPECT_THROW(concat.add(text, rig.value("a"), uint64_t{1} << 63), Error);

  Accumulator count({Kind::count, true}, rig.terms, memory);
  AggregateState set;
  const auto fill = [&] {
    for (uint64_t i = 0; i < 200'000; ++i) count.add(set, {OperandKind::integer, i}, 1);
  };
  EXPECT_THROW(fill(), Error);
}

}  // namespace
}  // namespace asterism::value_tests
