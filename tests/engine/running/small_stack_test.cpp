#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "tests/engine/test_database.h"
#include "tests/support/sized_stack.h"

namespace asterism {
namespace {

#if defined(__SANITIZE_THREAD__) || defined(__SANITIZE_ADDRESS__)
// A sanitizer needs much of a thread's stack for itself.
constexpr size_t small_stack_bytes = size_t{2} << 20;
#else
constexpr size_t small_stack_bytes = size_t{64} << 10;
#endif

std::string nested_around(const std::string& core, size_t depth, std::string_view before, std::string_view after) {
  std::string text;
  for (size_t level = 0; level < depth; ++level) text += before;
  text += core;
  for (size_t level = 0; level < depth; ++level) text += after;
  return text;
}

/// It has a row for each triple. One kind is too short to be planned on a thread of its own.
std::string deep_pattern(bool is_long) {
  return is_long ? "{ ?s ?p ?o BIND(" + nested_around("?o", 980, "", " + ?o") + " AS ?sum) " +
                       nested_around("", 10, "OPTIONAL { ?s ?p ?o ", "}") + "}"
                 : "{ ?s ?p ?o FILTER isLiteral(" + nested_around("?p", 250, "STR(", ")") + ")}";
}

struct DroppingSink : ResultSink {
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& /*block*/) override {}
  void end() override {}
};

TEST(SmallStack, HoldsEveryCallWithDeepInputAndTheEndOfWhatItKept) {
  run_with_stack_of(small_stack_bytes, [] {
    const std::string turtle = "<x:s> <x:p> " + nested_around("1", 4000, "[ <x:p> ", "]") + ".";
    const Database database = Engine().open_files({{"deep.ttl", "", turtle}});
    DroppingSink sink;
    for (const bool is_long : {false, true}) {
      const std::string query = "SELECT * " + deep_pattern(is_long);
      EXPECT_EQ(database.query(query, sink).rows, 4001);
      EXPECT_EQ(database.prepare(query).query({}, sink).rows, 4001);
      EXPECT_THAT(database.explain(query), testing::HasSubstr("?o"));

      const std::string update = "INSERT { <x:a> <x:p> 2 } WHERE " + deep_pattern(is_long);
      Transaction transaction = database.begin();
      EXPECT_EQ(transaction.update(update).inserted, 1);
      EXPECT_EQ(transaction.append({{"deep.ttl", "", turtle}}).inserted, 4001);
      EXPECT_EQ(transaction.query(query, sink).rows, 8003);
    }
    EXPECT_EQ(database.update("DELETE { ?s ?p ?o } WHERE " + deep_pattern(false)).deleted, 4001);
  });
}

TEST(SmallStack, ChangesNeitherTheThreadOfACallNorItsErrors) {
  struct AskingSink final : DroppingSink {
    void begin(const ResultHeader& /*header*/) override { ask(); }
    std::function<void()> ask;
  };
  run_with_stack_of(small_stack_bytes, [] {
    const TestDatabase data(chain_of(2));
    EXPECT_EQ(data.failure("ASK " + nested_around("", 300, "{", "}")).kind(), ErrorKind::limit);
    const Transaction open = data.database().begin();
    AskingSink sink;
    sink.ask = [&] { data.database().update("CLEAR ALL", {{.timeout_seconds = 10}}); };
    EXPECT_THAT([&] { data.database().query("ASK {}", sink); },
                testing::ThrowsMessage<Error>(testing::HasSubstr("this thread has a transaction open")));
  });
}

}  // namespace
}  // namespace asterism
