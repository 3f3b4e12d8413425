#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <future>

#include <fmt/core.h>

#include "engine/state.h"
#include "tests/engine/test_database.h"

namespace asterism {
namespace {

constexpr std::string_view endless_loops =
    "SELECT * { ?a :p+ ?b . ?c :p+ ?d FILTER(STRLEN(STR(?b)) = STRLEN(STR(?d)) + 99) }";

/// Does something with each block.
class ActingSink final : public ResultSink {
 public:
  explicit ActingSink(std::function<void(const RowBlock&)> action) : action_(std::move(action)) {}
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override { action_(block); }
  void end() override { ended = true; }

  bool ended = false;

 private:
  std::function<void(const RowBlock&)> action_;
};

/// Embedded, and with workers.
class Running : public testing::TestWithParam<uint32_t> {
 protected:
  static Deployment deployment(std::optional<uint64_t> memory_limit = std::nullopt) {
    Deployment chosen{.shards = 1 + GetParam(), .workers = GetParam()};
    chosen.engine.memory_limit = memory_limit;
    chosen.engine.spill_limit = 0;
    return chosen;
  }
  static void expect_usable(const TestDatabase& database) {
    EXPECT_EQ(database.value("SELECT * { :n0 :p ?y }"), "http://example.org/n1");
  }
  static std::string full(std::string_view query) { return std::string(test_prologue).append(query); }
};

TEST_P(Running, ATimeoutStopsAQueryThatGivesNoRows) {
  const TestDatabase database(chain_of(2000), deployment());
  const Error error = database.failure(endless_loops, {.timeout_seconds = 0.1});
  EXPECT_EQ(error.kind(), ErrorKind::limit);
  EXPECT_THAT(error.what(), testing::HasSubstr("time limit"));
  expect_usable(database);
}

TEST_P(Running, ACancelledResultDoesNotEnd) {
  const TestDatabase database(chain_of(2000), deployment());
  StopSignal stop;
  ActingSink sink([&](const RowBlock&) { stop.raise(); });
  EXPECT_THROW(database.database().query(full("SELECT * { ?a :p+ ?b . ?c :p+ ?d }"), sink, {.stop = &stop}), Error);
  EXPECT_FALSE(sink.ended);
  expect_usable(database);
}

TEST_P(Running, WhatTheSinkThrowsEndsTheQuery) {
  const TestDatabase database(chain_of(2000), deployment());
  ActingSink sink([](const RowBlock&) { throw std::range_error("closed"); });
  EXPECT_THROW(database.database().query(full("SELECT * { ?a :p+ ?b . ?c :p+ ?d }"), sink), std::range_error);
  EXPECT_FALSE(sink.ended);
  expect_usable(database);
}

TEST_P(Running, TheMemoryLimitNamesTheOperatorAndFreesItsMemory) {
  const TestDatabase database(chain_of(3000), deployment(32 << 20));
  for (const auto& [query, name] : {std::pair("SELECT * { ?a :p+ ?b } ORDER BY ?b", "Sort"),
                                    {"SELECT DISTINCT * { ?a :p/:p* ?b }", "Distinct"},
                                    {"SELECT (COUNT(*) AS ?n) { ?a :p+ ?b } GROUP BY ?a ?b", "Aggregate"}}) {
    const Error error = database.failure(std::string("SELECT (SAMPLE(?a) AS ?s) { { ") + query + " } }");
    EXPECT_EQ(error.kind(), ErrorKind::limit);
    EXPECT_TRUE(error.is_shortage());
    EXPECT_THAT(error.what(), testing::HasSubstr(name));
    expect_usable(database);
  }
}

TEST_P(Running, ASlowReaderBoundsMemory) {
  const TestDatabase database(chain_of(3000), deployment(32 << 20));
  std::atomic<uint64_t> rows = 0;
  ActingSink sink([&](const RowBlock& block) {
    if (rows.fetch_add(block.rows) < 10000) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  });
  database.database().query(full("SELECT * { ?a :p+ ?b . ?b :p ?c }"), sink);
  EXPECT_EQ(rows, 3000 * 2999 / 2);
}

TEST_P(Running, LimitStopsAProductOfClosures) {
  const TestDatabase database(chain_of(20000), deployment(256 << 20));
  EXPECT_EQ(database.answer("SELECT * { ?a :p+ ?b . ?b :p+ ?c } LIMIT 10").rows.size(), 10);
  EXPECT_EQ(database.answer("SELECT * { ?a :p+ ?b OPTIONAL { ?b :p ?c } } LIMIT 10").rows.size(), 10);
  EXPECT_EQ(database.answer("ASK { ?a :p+ ?b . ?b :p+ ?c . ?c :p+ ?d }").rows.size(), 1);
}

TEST_P(Running, QueriesRunSideBySide) {
  const TestDatabase database(chain_of(300), deployment());
  std::vector<std::future<void>> clients;
  clients.reserve(6);
  for (size_t client = 0; client < 6; ++client) {
    clients.push_back(std::async(std::launch::async, [&, client] {
      for (size_t start = client; start < 120; start += 6) {
        EXPECT_EQ(database.value(fmt::format("SELECT (COUNT(DISTINCT ?z) AS ?n) {{ :n{} :p+ ?y . ?y :p ?z }}", start)),
                  std::to_string(299 - start));
      }
    }));
  }
}

TEST_P(Running, QueriesOfOneShapeShareTheirCode) {
  const TestDatabase database(chain_of(20), deployment());
  ActingSink sink([](const RowBlock&) {});
  EXPECT_FALSE(database.database().query(full("SELECT * { :n1 :p+ ?y }"), sink).code_was_cached);
  const QueryReport second = database.database().query(full("SELECT * { :n5 :p+ ?y }"), sink);
  EXPECT_TRUE(second.code_was_cached);
  EXPECT_EQ(second.rows, 15);
}

INSTANTIATE_TEST_SUITE_P(Workers, Running, testing::Values(0, 2));

TEST(Tiers, ALongPipelineSwitchesAndLosesNoRow) {
  const TestDatabase database(chain_of(15000));
  std::string analysis;
  // On a slow machine the switch falls into a later run.
  for (int run = 0; run < 200 && analysis.find("optimized tier") == std::string::npos; ++run) {
    analysis = database.explain("SELECT (COUNT(*) AS ?n) { ?a :p+ ?b . ?b :p ?c FILTER(?a != ?c) }", {.analyze = true});
    ASSERT_THAT(analysis, testing::ContainsRegex("Filter.*actual 112492500,"));
  }
  EXPECT_THAT(analysis, testing::HasSubstr("optimized tier"));
}

TEST(Counts, PastSixtyFourBitsAreRefused) {
  std::string star;
  for (size_t i = 0; i < 1000; ++i) star += fmt::format(":hub :p {} .\n", i);
  const TestDatabase database(star);
  const std::string six = "SELECT (COUNT(*) AS ?n) { ?s :p ?a, ?b, ?c, ?d, ?e, ?f";
  EXPECT_EQ(database.value(six + " }"), "1000000000000000000");
  EXPECT_EQ(database.failure(six + ", ?g }").kind(), ErrorKind::limit);
}

TEST(Job, AWorkerOfAnotherVersionIsRefused) {
  auto transports = make_local_transports(2);
  Transport& worker = *transports[1];
  worker.listen([&](uint32_t /*from*/, std::string message) {
    const job::Envelope envelope = job::take_envelope(message);
    if (envelope.kind == job::Kind::greet) {
      job::post(worker, 0, {job::Kind::done, envelope.request}, to_bytes(job::Greeting{"0.0.0", "elsewhere"}));
    }
  });
  EXPECT_THAT([&] { Engine::State::lead({}, std::move(transports[0])); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("rank 1 on elsewhere runs Asterism 0.0.0")));
}

}  // namespace
}  // namespace asterism
