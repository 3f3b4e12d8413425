#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <mutex>

#include <fmt/core.h>

#include "tests/engine/test_database.h"

namespace asterism {
namespace {

using testing::HasSubstr;

constexpr uint64_t small_memory = 2 << 20;
/// 490,000 rows, in which ?k is different in each and ?m has 1,399 values.
constexpr std::string_view pairs = "?a :left ?x . ?b :right ?y BIND(?x * 700 + ?y AS ?k) BIND(?x + ?y AS ?m)";

/// Sums up a result that is too large to compare row by row.
class DigestSink final : public ResultSink {
 public:
  explicit DigestSink(bool keeps_cells = false) : keeps_cells_(keeps_cells) {}

  void begin(const ResultHeader& header) override { columns_ = header.columns.size(); }
  void add(const RowBlock& block) override {
    const std::lock_guard lock(mutex_);
    for (size_t row = 0; row < block.rows; ++row) {
      uint64_t hash = 0;
      for (const uint64_t cell : std::span(block.cells + row * block.stride, columns_)) {
        const std::string_view text = cell != 0 ? block.terms->resolve(cell, scratch_).text : "unbound";
        hash = hash * 1000003 ^ std::hash<std::string_view>()(text);
      }
      of_rows += hash;
      of_order = of_order * 31 + hash;
    }
  }
  void end() override {}
  bool keeps_cells() const override { return keeps_cells_; }

  uint64_t of_rows = 0;
  uint64_t of_order = 0;

 private:
  bool keeps_cells_;
  size_t columns_ = 0;
  std::mutex mutex_;
  std::string scratch_;
};

/// Embedded, and with workers.
class Spilling : public testing::TestWithParam<uint32_t> {
 protected:
  static TestDatabase numbers(std::optional<uint64_t> memory_limit, std::optional<uint64_t> spill_limit = {}) {
    std::string trig;
    for (int i = 0; i < 700; ++i) trig += fmt::format(":a{0} :left {0} . :b{0} :right {0} .\n", i);
    return TestDatabase(trig, {.shards = 1 + GetParam(),
                               .workers = GetParam(),
                               .engine = {.threads = 3, .memory_limit = memory_limit, .spill_limit = spill_limit}});
  }
  static QueryReport run(const TestDatabase& database, std::string_view form, DigestSink& sink) {
    const std::string query = fmt::format(fmt::runtime(form), fmt::arg("pairs", pairs));
    return database.database().query(std::string(test_prologue) + query, sink,
                                     {.plan = {.join = PlanOptions::Join::hash}});
  }
  /// `{pairs}` in a query stands for that pattern.
  static void expect_as_in_memory(std::initializer_list<std::string_view> queries, bool in_order = false) {
    const TestDatabase roomy = numbers(std::nullopt);
    const TestDatabase tight = numbers(small_memory);
    for (const std::string_view query : queries) {
      SCOPED_TRACE(query);
      DigestSink expected;
      DigestSink actual;
      const QueryReport in_memory = run(roomy, query, expected);
      const QueryReport spilled = run(tight, query, actual);
      EXPECT_EQ(in_memory.bytes_spilled, 0U);
      EXPECT_GT(in_memory.peak_memory, 2 * small_memory);
      EXPECT_GT(spilled.bytes_spilled, 0U);
      EXPECT_LT(spilled.bytes_spilled, 3 * std::max(1U, GetParam()) * in_memory.peak_memory);
      EXPECT_EQ(spilled.rows, in_memory.rows);
      EXPECT_EQ(in_order ? actual.of_order : actual.of_rows, in_order ? expected.of_order : expected.of_rows);
    }
  }
};

TEST_P(Spilling, ASortKeepsItsOrder) {
  expect_as_in_memory({"SELECT ?a ?b {{ {pairs} }} ORDER BY DESC(?m) ?b", "SELECT ?m {{ {pairs} }} ORDER BY ?m",
                       "SELECT ?a ?b {{ {pairs} }} ORDER BY ?y DESC(?x) LIMIT 100000 OFFSET 7",
                       "SELECT ?c {{ {pairs} FILTER(?x < 100) BIND(CONCAT(STR(?b), STR(?x)) AS ?c) }} ORDER BY ?c"},
                      true);
}

TEST_P(Spilling, DistinctRowsOfASortKeepTheirOrder) {
  expect_as_in_memory(
      {"SELECT DISTINCT ?a (?y - ?y * (?y / 350) AS ?z) {{ {pairs} FILTER(?x < 200) }} ORDER BY DESC(?k)"}, true);
}

TEST_P(Spilling, EachGroupComesOnce) {
  expect_as_in_memory({"SELECT ?k (COUNT(*) AS ?n) (MAX(?b) AS ?last) {{ {pairs} }} GROUP BY ?k",
                       "SELECT ?g (COUNT(DISTINCT ?y) AS ?n) (AVG(?y * 0.5) AS ?mean) (SUM(?y) AS ?sum) "
                       "(STRLEN(GROUP_CONCAT(STR(?y))) AS ?size) (MIN(CONCAT('n', STR(?y))) AS ?least) "
                       "{{ {pairs} FILTER(?x < 150) BIND(?x * 700 + ABS(?y - 350) AS ?g) }} GROUP BY ?g"});
}

TEST_P(Spilling, AFewGroupsMayHoldMoreThanTheLimit) {
  expect_as_in_memory({"SELECT (COUNT(DISTINCT ?k) AS ?n) (SUM(DISTINCT ?m) AS ?sum) {{ {pairs} }}"});
}

TEST_P(Spilling, SumsMayGrowAfterTheLastGroupWasAdded) {
  expect_as_in_memory(
      {"SELECT ?g (SUM(?v) AS ?s) (SUM(?v + 1) AS ?t) (SUM(?v + 2) AS ?u) (SUM(?v + 3) AS ?w) {{ "
       "{{ SELECT * {{ {pairs} FILTER(?x < 20) }} ORDER BY ?x LIMIT 99999 }} "
       "BIND(IF(?x < 10, ?k, ?k - 7000) AS ?g) BIND(IF(?x < 10, 1, 1.5e0) AS ?v) }} GROUP BY ?g"});
}

TEST_P(Spilling, AQueryThatFitsInMemoryNeedsNoRoomOnDisk) {
  const std::string_view query =
      "SELECT DISTINCT ?c {{ {pairs} FILTER(?x < 200) BIND(CONCAT(STR(?a), STR(?b)) AS ?c) }}";
  DigestSink sink;
  const uint64_t needed = run(numbers(std::nullopt), query, sink).peak_memory;
  EXPECT_EQ(run(numbers(needed * 3 / 2, 1), query, sink).rows, 140000U);
}

TEST_P(Spilling, EachDistinctRowComesOnce) {
  expect_as_in_memory({"SELECT DISTINCT ?a ?x ?gap {{ {pairs} BIND(ABS(?x - ?y) AS ?gap) }}"});
}

TEST_P(Spilling, AJoinFindsEachMatch) {
  expect_as_in_memory({"SELECT ?a ?d {{ {{ {pairs} }} {{ ?c :left ?u . ?d :right ?v BIND(?v * 700 + ?u AS ?k) }} }}",
                       "SELECT ?a ?b ?d {{ {pairs} OPTIONAL {{ SELECT ?k ?c ?d {{ ?c :left ?u . ?d :right ?v BIND(?v * "
                       "350 + ?u * 2 AS ?k) }} }} }}"});
}

TEST_P(Spilling, ALimitEndsTheMerge) {
  const TestDatabase database = numbers(small_memory);
  for (const char* inner : {"?k {{ {pairs} }} ORDER BY ?k OFFSET 1", "?k (COUNT(*) AS ?n) {{ {pairs} }} GROUP BY ?k"}) {
    DigestSink sink;
    EXPECT_EQ(run(database, std::string("SELECT * {{ {{ SELECT ") + inner + " }} FILTER(?k > 9) }} LIMIT 5", sink).rows,
              5U);
  }
}

TEST_P(Spilling, TheSpillLimitNamesTheOperatorAndFreesItsDisk) {
  const TestDatabase database = numbers(small_memory, 6 << 20);
  DigestSink sink;
  EXPECT_THAT([&] { run(database, "SELECT * {{ {pairs} }} ORDER BY ?m", sink); },
              testing::ThrowsMessage<Error>(HasSubstr("the spill limit of 6291456 bytes was reached in Sort")));
  EXPECT_GT(run(database, "SELECT ?m {{ {pairs} FILTER(?x < 200) }} ORDER BY ?m", sink).bytes_spilled, 0U);
}

TEST_P(Spilling, AComputedTermThatOnlyStreamsIsFreed) {
  const TestDatabase roomy = numbers(std::nullopt);
  const TestDatabase without_disk = numbers(16 << 20, 0);
  for (const std::string_view query :
       {"SELECT (CONCAT(STR(?a), STR(?b)) AS ?c) {{ {pairs} }}",
        "SELECT ?c (?k * 1.5e0 AS ?d) {{ {pairs} BIND(CONCAT(STR(?a), STR(?b)) AS ?c) FILTER(CONTAINS(?c, '1')) }} "
        "LIMIT 999999",
        "SELECT (SUM(STRLEN(?c)) AS ?size) {{ {pairs} BIND(CONCAT(STR(?a), STR(?b)) AS ?c) }}"}) {
    SCOPED_TRACE(query);
    DigestSink expected(true);
    DigestSink actual;
    EXPECT_EQ(run(without_disk, query, actual).rows, run(roomy, query, expected).rows);
    EXPECT_EQ(actual.of_rows, expected.of_rows);
  }
}

TEST_P(Spilling, ASinkThatKeepsCellsCanResolveThemInALaterBlock) {
  struct KeepingSink final : ResultSink {
    void begin(const ResultHeader& /*header*/) override {}
    void add(const RowBlock& block) override {
      const std::lock_guard lock(mutex);
      std::string scratch;
      if (first_cell == 0) first_text = block.terms->resolve(first_cell = block.cells[0], scratch).text;
      EXPECT_EQ(block.terms->resolve(first_cell, scratch).text, first_text);
    }
    void end() override {}

    std::mutex mutex;
    uint64_t first_cell = 0;
    std::string first_text;
  } sink;
  const std::string query =
      fmt::format("{}SELECT (CONCAT(STR(?a), STR(?b)) AS ?c) {{ {} FILTER(?x < 100) }}", test_prologue, pairs);
  EXPECT_GT(numbers(small_memory).database().query(query, sink).bytes_spilled, 0U);
}

INSTANTIATE_TEST_SUITE_P(Workers, Spilling, testing::Values(0, 2));

}  // namespace
}  // namespace asterism
