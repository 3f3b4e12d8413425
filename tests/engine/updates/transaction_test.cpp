#include <fmt/format.h>
#include <gmock/gmock.h>

#include <future>
#include <latch>

#include "index/inspection/inspect.h"
#include "tests/engine/updates/stored_database.h"

namespace asterism {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr const char* all_values = "SELECT ?v { ?s :v ?v } ORDER BY ?v";

std::string with_prefixes(std::string_view text) { return std::string(test_prologue).append(text); }

TEST(Transactions, ShowTheirChangesToOthersOnlyOnceCommitted) {
  StoredDatabase database(":a :v 1 .");
  Transaction transaction = database->begin();
  transaction.update(with_prefixes("INSERT DATA { :b :v 2 }"));
  transaction.update(with_prefixes("DELETE DATA { :a :v 1 }"));
  EXPECT_EQ(cells_of(transaction, all_values), "2");
  EXPECT_EQ(cells_of(*database, all_values), "1");
  EXPECT_EQ(cells_of(database.engine().open(database.path()), all_values), "1");
  transaction.commit();
  EXPECT_EQ(cells_of(*database, all_values), "2");
  EXPECT_EQ(cells_of(database.engine().open(database.path()), all_values), "2");
  EXPECT_THAT([&] { transaction.commit(); }, ThrowsMessage<Error>(HasSubstr("has ended")));
}

TEST(Transactions, OutliveARequestThatFailsHalfWay) {
  StoredDatabase database("GRAPH :g { :a :v 1 }");
  Transaction transaction = database->begin();
  transaction.update(with_prefixes("INSERT DATA { :b :v 2 }"));
  EXPECT_THROW(transaction.update(with_prefixes("INSERT DATA { :c :v 3 } ; CREATE GRAPH :g")), Error);
  transaction.commit();
  EXPECT_EQ(cells_of(*database, all_values), "2");
}

TEST(Transactions, ThatAreRolledBackLeaveNoPlanForTheirIds) {
  const std::string closure = "SELECT (COUNT(*) AS ?n) { :a (:first|:p){1,3} ?x }";
  for (const uint32_t workers : {0U, 2U}) {
    StoredDatabase database(":a :p :b . :c :p :d .", {.shards = 2, .workers = workers});
    Transaction transaction = database->begin();
    transaction.update(with_prefixes("INSERT DATA { :b :first :c }"));
    EXPECT_EQ(cells_of(transaction, closure), "3");
    transaction.roll_back();
    database.update("INSERT DATA { :b :second :c . :d :first :a }");
    EXPECT_EQ(cells_of(*database, closure), "1");
  }
}

TEST(Transactions, RefuseToWaitForTheirOwnThread) {
  StoredDatabase database("");
  const Transaction transaction = database->begin();
  EXPECT_THAT([&] { database.update("CLEAR ALL"); }, ThrowsMessage<Error>(HasSubstr("has a transaction open")));
  EXPECT_THAT([&] { database->compact(); }, ThrowsMessage<Error>(HasSubstr("has a transaction open")));
  auto waiting = std::async(std::launch::async, [&] { database->update("CLEAR ALL", {{.timeout_seconds = 0.05}}); });
  EXPECT_THAT([&] { waiting.get(); }, ThrowsMessage<Error>(HasSubstr("time limit")));
}

TEST(Transactions, NeitherWaitForAQueryNorChangeWhatItSees) {
  struct PausedSink : reference::AnswerSink {
    std::latch has_begun{1}, may_go_on{1};
    void begin(const ResultHeader& header) override {
      has_begun.count_down();
      may_go_on.wait();
      AnswerSink::begin(header);
    }
  };
  for (const uint32_t workers : {0U, 2U}) {
    StoredDatabase database(chain_of(50), {.shards = 2, .workers = workers});
    PausedSink sink;
    std::jthread query([&] { database->query(with_prefixes("SELECT * { :n0 :p+ ?x }"), sink); });
    sink.has_begun.wait();
    database.update("DELETE DATA { :n3 :p :n4 }");
    database->compact();
    sink.may_go_on.count_down();
    query.join();
    EXPECT_EQ(sink.answer().rows.size(), 50U);
    EXPECT_EQ(cells_of(*database, "SELECT (COUNT(*) AS ?n) { :n0 :p+ ?x }"), "3");
  }
}

TEST(Writers, AreOneAtATimeAndFindWhatTheLastHasLeft) {
  StoredDatabase first(":a :v 1 .");
  const Database second = first.engine().open(first.path());
  first.update("INSERT DATA { :b :v 2 }");
  first->compact();
  first.update("INSERT DATA { :c :v 3 }");
  EXPECT_THAT([&] { second.update("CLEAR ALL"); }, ThrowsMessage<Error>(HasSubstr("has a writer already")));
  EXPECT_THAT([&] { first.engine().compact(first.path()); }, ThrowsMessage<Error>(HasSubstr("has a writer already")));
  first.update("INSERT DATA { :d :v 4 }");
  first.close();
  second.update(with_prefixes("DELETE DATA { :a :v 1 }"));
  EXPECT_EQ(cells_of(second, all_values), "2 3 4");
}

TEST(Readers, TakeUpOtherProcessesChangesOnlyWhenAsked) {
  StoredDatabase writer(":a :v 1 .", {.shards = 2, .workers = 2});
  const Database reader = writer.engine().open(writer.path());
  EXPECT_FALSE(reader.refresh());
  EXPECT_FALSE(std::filesystem::exists(writer.path() / "log"));
  writer.update("INSERT DATA { :b :v 2 }");
  EXPECT_EQ(cells_of(reader, all_values), "1");
  EXPECT_TRUE(reader.refresh());
  EXPECT_EQ(cells_of(reader, all_values), "1 2");
  writer.load(":z :v 9 .");
  EXPECT_TRUE(reader.refresh());
  EXPECT_EQ(cells_of(reader, all_values), "9");
  writer.update("INSERT DATA { :y :v 8 }");
  EXPECT_EQ(cells_of(*writer, all_values), "8 9");
  std::filesystem::remove_all(writer.path());
  EXPECT_FALSE(reader.refresh());
  EXPECT_EQ(cells_of(reader, all_values), "9");
}

TEST(Writers, LoseATransactionRatherThanCommitItToAReplacedStore) {
  StoredDatabase database(":a :v 1 .");
  Transaction transaction = database->begin();
  transaction.update(with_prefixes("INSERT DATA { :b :v 2 }"));
  database.load(":z :v 9 .");
  EXPECT_THAT([&] { transaction.commit(); }, ThrowsMessage<Error>(HasSubstr("was replaced")));
}

TEST(Compaction, KeepsWhatIsCommittedWhileItRuns) {
  for (const uint32_t workers : {0U, 2U}) {
    StoredDatabase database(":a :v 1 . :b :v 2 .", {.shards = 3, .workers = workers});
    database.update("INSERT DATA { :c :v 3 }");
    bool has_changed = false;
    database->compact({.on_step = [&](std::string_view) {
      if (!std::exchange(has_changed, true))
        database.update("DELETE WHERE { :c ?p ?o } ; INSERT DATA { GRAPH :g { :d :v 4 } :e :v 0 }");
    }});
    ASSERT_TRUE(has_changed);
    for (int round = 0; round < 2; ++round, database.reopen()) {
      EXPECT_EQ(cells_of(*database, all_values), "0 1 2");
      EXPECT_EQ(cells_of(*database, "SELECT ?v { GRAPH ?g { ?s :v ?v } }"), "4");
      EXPECT_EQ(cells_of(*database, "SELECT (COUNT(*) AS ?n) { ?x :none* ?x }"), "6");
    }
  }
}

TEST(Compaction, KeepsTheStoreSmallUnderChurn) {
  constexpr uint64_t threshold = 20'000;
  StoredDatabase database(chain_of(100), {}, {.compact_after_bytes = threshold});
  const uint64_t first_size = describe_store(database.path()).bytes;
  for (int round = 0; round < 40; ++round) {
    for (int i = 0; i < 20; ++i)
      database.update(fmt::format("DELETE WHERE {{ :x :v ?v }} ; INSERT DATA {{ :x :v '{}{}' }}", std::string(200, 'v'),
                                  round * 20 + i));
    // Closing waits for a compaction, so the bound does not depend on how fast it is.
    database.reopen();
    EXPECT_LT(describe_store(database.path()).bytes, 2 * first_size + 2 * threshold);
  }
  EXPECT_EQ(database->triple_count(), 101U);
}

TEST(Updates, ChangeADatabaseOfFilesForAsLongAsItLives) {
  const TestDatabase files(":a :v 1 .", {.shards = 2, .workers = 2});
  files.database().update(with_prefixes("INSERT DATA { :b :v 2 }"));
  files.database().compact();
  files.database().update(with_prefixes("INSERT DATA { :c :v 0 }"));
  EXPECT_EQ(cells_of(files.database(), all_values), "0 1 2");
}

TEST(Updates, CopyAnEmptyGraphOnlyIfTheRequestHasNamedItBefore) {
  StoredDatabase database("GRAPH :live { :a :v 1 }");
  EXPECT_THROW(database.update("COPY :stage TO :live"), Error);
  EXPECT_EQ(database.update("CREATE GRAPH :stage ; COPY :stage TO :live").deleted, 1U);
}

TEST(Updates, OfAHubShowInItsRunThroughEveryTier) {
  std::string members;
  for (int i = 0; i < 3000; ++i) members += fmt::format(":m{} a :C . ", i);
  StoredDatabase database(members + "GRAPH :g { " + members + "}", {.shards = 2});
  for (int round = 1; round <= 30; ++round) {
    database.update(
        fmt::format("INSERT DATA {{ :x{0} a :C . :y{0} a :C GRAPH :g {{ :x{0} a :C }} }} ;"
                    "DELETE DATA {{ :m{0} a :C }}",
                    round));
    if (round % 3 == 0) continue;
    for (const char* pattern : {"?x a :C", "?x ?p :C", ":C ^a{1,2} ?x", "GRAPH :g { ?x ?p ?o }", "?x ?p ?o"})
      ASSERT_EQ(cells_of(*database, fmt::format("SELECT (COUNT(DISTINCT ?x) AS ?n) {{ {} }}", pattern)),
                std::to_string(3000 + round))
          << pattern;
  }
}

TEST(Updates, TakeParametersAsTermsAndRefuseUnusedOnes) {
  StoredDatabase database("");
  const std::string text = with_prefixes("INSERT { :a :v ?v } WHERE {} ; INSERT DATA { :b :w 1 }");
  database->update(text, {{.parameters = {{"v", Term::literal("\" } ; DROP ALL")}}}});
  EXPECT_EQ(cells_of(*database, all_values), "\" } ; DROP ALL");
  EXPECT_THAT([&] { database->update(text, {{.parameters = {{"x", Term::iri("x:y")}}}}); },
              ThrowsMessage<Error>(HasSubstr("no variable ?x")));
}

TEST(Updates, ThatPassTheMemoryLimitChangeNothing) {
  StoredDatabase database(chain_of(1000), {.engine = {.memory_limit = 32 << 20}});
  EXPECT_THAT([&] { database.update("INSERT { ?a :q ?b } WHERE { ?a :p ?x . ?b :p ?y }"); },
              ThrowsMessage<Error>(HasSubstr("an update")));
  EXPECT_EQ(database->triple_count(), 1000U);
}

TEST(Updates, LeaveTheIndexesAndPlansOfOtherPropertiesInUse) {
  StoredDatabase database(chain_of(2000) + ":a :v 1 .");
  const std::string closure = with_prefixes("SELECT (COUNT(*) AS ?n) { ?x :p+ ?y }");
  reference::AnswerSink before, after;
  database->query(closure, before);
  database.update("INSERT DATA { :new :v 2 }");
  EXPECT_TRUE(database->query(closure, after).plan_was_reused);
  database.update("INSERT DATA { :n2000 :p :n0 }");
  EXPECT_EQ(cells_of(*database, closure), std::to_string(2001 * 2001));
  EXPECT_THAT(database->explain(closure), testing::Not(HasSubstr("searched")));
}

}  // namespace
}  // namespace asterism
