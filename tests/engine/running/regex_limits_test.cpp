#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <malloc.h>

#include <chrono>
#include <deque>
#include <random>

#include <fmt/core.h>

#include "runtime/functions/regex/regex.h"
#include "tests/engine/test_database.h"

namespace asterism {
namespace {

/// Its letters are random, so that an automaton meets ever new states.
std::string text_of_a_and_b(size_t size) {
  std::mt19937 random(1);
  std::string text(size, 'a');
  for (char& c : text) c = random() % 2 == 0 ? 'a' : 'b';
  return text;
}

std::string asking(std::string_view condition) { return fmt::format("SELECT ?s {{ ?s :p ?o FILTER({}) }}", condition); }

void expect_limit(const Error& error, std::string_view named) {
  EXPECT_EQ(error.kind(), ErrorKind::limit);
  EXPECT_THAT(error.what(), testing::HasSubstr(std::string(named)));
}

TEST(RegexLimits, TheTimeLimitStopsASearchOfOneText) {
  const TestDatabase database(":s :p 'c" + text_of_a_and_b(2 << 20) + "' .");
  expect_limit(database.failure(asking("REGEX(?o, 'a.{500}c')"), {.timeout_seconds = 0.1}), "time limit");
}

// Nothing looks at the signal after a search, so a matcher that ignored it would give an answer or pass another limit.
TEST(RegexLimits, EveryMatcherNoticesACancellationWithinASearch) {
  const std::string text = "c" + text_of_a_and_b(2 << 20);
  for (const std::string_view source : {"a.{500}c", "a.*a.{500}c", "(?=a).*.*c"}) {
    MemoryBudget budget;
    MemoryLease memory(budget, "an expression");
    StopSignal stop;
    functions::Regex pattern(source, "", {memory, budget, &stop});
    pattern.set_text(text);
    const std::jthread canceller([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      stop.raise();
    });
    EXPECT_THAT([&] { pattern.find(0, {}); }, testing::ThrowsMessage<Error>(testing::HasSubstr("cancelled"))) << source;
  }
}

TEST(RegexLimits, ALongTextLosesNoMatchAtTheEdgeOfAWindow) {
  std::string text;
  for (size_t i = 0; i < 3000; ++i) text.append("<").append(100 + i % 7, 'x').append("é>");
  const TestDatabase database(":s :p '" + text + "' .");
  for (const std::string_view pattern : {"<x{1,200}(é)>", "<x{1,200}x*(é)>"}) {
    EXPECT_EQ(database.value(fmt::format("SELECT (STRLEN(REPLACE(?o, '{}', '$1')) AS ?n) {{ ?s :p ?o }}", pattern)),
              "3000");
  }
}

TEST(RegexLimits, TooMuchBacktrackingIsAnErrorOfTheQuery) {
  const TestDatabase database(":s :p '" + std::string(60, 'a') + "!' .");
  expect_limit(database.failure(asking(R"(REGEX(?o, '^(a|aa)+\\1$'))")), "backtracked");
}

TEST(RegexLimits, BacktrackingCountsAgainstTheMemoryLimit) {
  Deployment small;
  small.engine.memory_limit = 16 << 20;
  const TestDatabase database(":s :p '" + text_of_a_and_b(1 << 20) + "' .", small);
  expect_limit(database.failure(asking("REGEX(?o, '^(?=.)(a|b)*$')")), "memory limit");
}

int64_t allocated_bytes() {
  const struct mallinfo2 figures = mallinfo2();
  return static_cast<int64_t>(figures.uordblks + figures.hblkhd);
}

TEST(RegexLimits, ManyPatternsKeepTheirCachesWithinTheMemoryLimit) {
  constexpr int64_t limit = 16 << 20;
  const std::string text = text_of_a_and_b(10'000);
  MemoryBudget budget(limit);
  MemoryLease memory(budget, "an expression");
  std::deque<functions::Regex> patterns;
  const int64_t before = allocated_bytes();
  for (int i = 0; i < 150; ++i) {
    functions::Regex& pattern =
        patterns.emplace_back(fmt::format("(a[ab]{{20}}c|{})", i), "", functions::MatchResources{memory, budget});
    pattern.set_text(text);
    ASSERT_FALSE(pattern.find(0, {}));
  }
  EXPECT_LE(allocated_bytes() - before, static_cast<int64_t>(budget.used()));
  patterns.clear();
  EXPECT_EQ(budget.used(), 0);
}

}  // namespace
}  // namespace asterism
