#include <fmt/core.h>
#include <gtest/gtest.h>

#include <chrono>
#include <random>
#include <set>

#include "tests/engine/updates/stored_database.h"

namespace asterism {
namespace {

constexpr std::string_view count_from_start = "SELECT (COUNT(*) AS ?n) { :n0 :p+ ?y }";
constexpr std::string_view count_all_pairs = "SELECT (COUNT(*) AS ?n) { ?x :p+ ?y }";

/// Explaining neither builds an index nor counts as a use of one.
bool has_kept_index(const Database& database, std::string_view query) {
  return database.explain(std::string(test_prologue).append(query)).find("kept index") != std::string::npos;
}

bool gets_kept_index(const Database& database, std::string_view query) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  while (!has_kept_index(database, query)) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

QueryReport report_of(const Database& database, std::string_view query) {
  reference::AnswerSink sink;
  return database.query(std::string(test_prologue).append(query), sink);
}

/// The edges of the chain from `first` to before `end`.
std::string chain_part(size_t first, size_t end) {
  std::string triples;
  for (size_t i = first; i < end; ++i) triples += fmt::format(":n{} :p :n{} . ", i, i + 1);
  return triples;
}

std::string extend_chain(size_t first, size_t end) { return "INSERT DATA { " + chain_part(first, end) + "}"; }

TEST(Relabelling, ByAWriterLeavesTheNextQueryNothingToBuildPlanOrCompile) {
  const StoredDatabase database(chain_of(300));
  const std::string_view query = "SELECT (COUNT(*) AS ?n) { ?x :p ?y . ?y :p+ :n320 }";
  EXPECT_EQ(cells_of(*database, count_from_start), "300");
  database.update(extend_chain(300, 330));
  EXPECT_TRUE(has_kept_index(*database, count_from_start));
  EXPECT_EQ(cells_of(*database, query), "319");

  database.update("DELETE DATA { " + chain_part(0, 30) + "}");
  const QueryReport report = report_of(*database, query);
  EXPECT_EQ(report.parse, 0);
  EXPECT_TRUE(report.code_was_cached);
  EXPECT_EQ(cells_of(*database, query), "289");
}

TEST(Relabelling, KeepsThePlansOfTheIndexBefore) {
  const StoredDatabase database(chain_of(300));
  const PreparedQuery prepared = database->prepare(std::string(test_prologue).append(count_all_pairs));
  const auto reuses_plan = [&] {
    reference::AnswerSink sink;
    return prepared.query({}, sink).plan_was_reused;
  };
  EXPECT_FALSE(reuses_plan());
  database.update(extend_chain(300, 310));
  EXPECT_FALSE(reuses_plan());
  database.update(extend_chain(310, 320));
  EXPECT_TRUE(reuses_plan());
}

TEST(Relabelling, AfterASmallChangeHappensInTheBackground) {
  for (const Deployment& deployment : {Deployment{}, Deployment{.shards = 3, .workers = 2}}) {
    const StoredDatabase database(chain_of(50), deployment);
    EXPECT_EQ(cells_of(*database, count_all_pairs), "1275");
    database.update("INSERT DATA { :n50 :p :n0 }");
    ASSERT_TRUE(gets_kept_index(*database, count_all_pairs));
    EXPECT_EQ(cells_of(*database, count_all_pairs), "2601");
    database.update("DELETE DATA { :n0 :p :n1 }");
    ASSERT_TRUE(gets_kept_index(*database, count_all_pairs));
    EXPECT_EQ(cells_of(*database, count_all_pairs), "1275");
  }
}

TEST(Relabelling, FollowsTheChangesThatAReaderTakesUp) {
  const StoredDatabase writer(chain_of(50));
  const Database reader = writer.engine().open(writer.path());
  EXPECT_EQ(cells_of(reader, count_from_start), "50");
  writer.update(extend_chain(50, 70));
  ASSERT_TRUE(reader.refresh());
  ASSERT_TRUE(gets_kept_index(reader, count_from_start));
  EXPECT_EQ(cells_of(reader, count_from_start), "70");
}

TEST(Relabelling, IsOnlyForClosuresThatAreStillAskedFor) {
  const StoredDatabase database(chain_of(2000));
  database.update(extend_chain(2000, 2020));
  EXPECT_FALSE(has_kept_index(*database, count_all_pairs));
  report_of(*database, count_all_pairs);
  size_t end = 2020;
  const auto grows_with_index = [&] {
    database.update(extend_chain(end, end + 20));
    end += 20;
    return has_kept_index(*database, count_all_pairs);
  };
  for (int unread = 0; unread < 3; ++unread) EXPECT_TRUE(grows_with_index());
  EXPECT_FALSE(grows_with_index());
  EXPECT_EQ(cells_of(*database, "SELECT (COUNT(*) AS ?n) { :n2090 :p+ ?y }"), "10");
  EXPECT_TRUE(grows_with_index());
}

TEST(Relabelling, TakesUpAClosureWhoseStoredIndexWasOutdatedBeforeItsFirstQuery) {
  // With so many other edges, one search does not earn an index.
  std::string trig = chain_of(5);
  for (int i = 0; i < 2000; ++i) trig += fmt::format(":a{0} :p :b{0} . ", i);
  StoredDatabase database(trig);
  database.update(extend_chain(5, 6));
  database.reopen();
  EXPECT_EQ(cells_of(*database, count_from_start), "6");
  EXPECT_FALSE(has_kept_index(*database, count_from_start));
  database.update(extend_chain(6, 26));
  EXPECT_TRUE(has_kept_index(*database, count_from_start));
}

TEST(Relabelling, ThatDoesNotFitFailsNeitherTheCommitNorTheQuery) {
  const StoredDatabase database(chain_of(30000), {.engine = {.threads = 2, .memory_limit = 16 << 20}});
  EXPECT_EQ(cells_of(*database, count_from_start), "30000");
  database.update(extend_chain(30000, 30100));
  EXPECT_FALSE(has_kept_index(*database, count_from_start));
  EXPECT_EQ(cells_of(*database, "SELECT (COUNT(*) AS ?n) { :n29990 :p+ ?y }"), "110");
}

TEST(Relabelling, NeverShowsAQueryTheIndexOfAnotherSnapshot) {
  for (const Deployment& deployment : {Deployment{}, Deployment{.shards = 2, .workers = 2}}) {
    // Each update moves edges from the start of the chain to its end, so it keeps its number of pairs.
    const StoredDatabase database(chain_of(40), deployment);
    const std::string_view query = "SELECT (COUNT(*) AS ?n) { ?x :p+ ?y . ?x :p ?next . ?last :p ?y }";
    EXPECT_EQ(cells_of(*database, query), "820");
    const std::jthread reader([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) ASSERT_EQ(cells_of(*database, query), "820");
    });
    for (size_t first = 0, step = 0; step < 30; ++step) {
      const size_t moved = step % 2 == 0 ? 10 : 1;
      database.update("DELETE DATA { " + chain_part(first, first + moved) + "} ; " +
                      extend_chain(first + 40, first + 40 + moved));
      first += moved;
    }
  }
}

/// Edges of :p and :q in the default graph and in :g, among more and more vertices.
class RewiredGraph {
 public:
  explicit RewiredGraph(unsigned seed) : random_(seed) {
    // With few edges across the shards at first, an index in parts may become a replicated one.
    for (size_t i = 0; i < 30; ++i) edges_.insert(fmt::format(" {{ :n{} :p :n{} }}", i, i + (i % 10 == 9 ? 0 : 1)));
  }

  std::string trig() const {
    std::string text;
    for (const std::string& edge : edges_) text += edge + "\n";
    return text;
  }

  std::string next_update() {
    std::string deleted;
    std::string inserted;
    vertices_ += 3;
    for (size_t count = random_() % 20; count > 0 && edges_.size() > 10; --count) {
      const auto edge = std::next(edges_.begin(), static_cast<std::ptrdiff_t>(random_() % edges_.size()));
      deleted += as_data(edges_.extract(edge).value());
    }
    for (size_t count = 10 + random_() % 10; count > 0; --count) {
      const char* const graph = random_() % 3 == 0 ? ":g" : "";
      const char* const property = random_() % 4 == 0 ? ":q" : ":p";
      const size_t from = random_() % vertices_;
      inserted += as_data(
          *edges_.insert(fmt::format("{} {{ :n{} {} :n{} }}", graph, from, property, random_() % vertices_)).first);
    }
    return "DELETE DATA { " + deleted + "} ; INSERT DATA { " + inserted + "}";
  }

 private:
  static std::string as_data(const std::string& edge) {
    return edge.starts_with(":g") ? "GRAPH " + edge + " " : edge.substr(2, edge.size() - 3) + ". ";
  }

  std::mt19937 random_;
  size_t vertices_ = 30;
  std::set<std::string> edges_;
};

TEST(Relabelling, AgreesWithTheNaiveEvaluatorAsCyclesComeAndGo) {
  constexpr std::array queries{"SELECT * { ?x :p+ ?y }",
                               "SELECT * { ?x :p+ ?x }",
                               "SELECT * { ?x :p* :n5 }",
                               "SELECT * { ?x :q ?y . ?x :p+ ?y }",
                               "SELECT * { ?x :p+ ?y . ?y :q ?z }",
                               "SELECT * { GRAPH :g { ?x :p+ ?y } }",
                               "SELECT * { ?x (:p/^:q|:q)+ ?y }"};
  const std::array deployments{
      Deployment{}, Deployment{.shards = 3},
      Deployment{.shards = 3, .partitioner = Partitioner::metis, .replication = 0.01},
      Deployment{.shards = 3, .partitioner = Partitioner::metis, .workers = 2, .replication = 1.5},
      Deployment{.shards = 2, .workers = 2}};
  size_t relabelled = 0;
  for (unsigned seed = 0; seed < deployments.size(); ++seed) {
    RewiredGraph graph(seed);
    const StoredDatabase database(graph.trig(), deployments.at(seed));
    for (int round = 0; round < 8; ++round) {
      for (const char* query : queries) {
        reference::AnswerSink sink;
        database->query(std::string(test_prologue) + query, sink);
        ASSERT_EQ(reference::difference(naive_answer(graph.trig(), query), sink.answer()), std::nullopt)
            << "seed " << seed << ", round " << round << ": " << query;
      }
      database.update(graph.next_update());
      relabelled += has_kept_index(*database, queries.front()) ? 1 : 0;
    }
  }
  EXPECT_GE(relabelled, 30);
}

}  // namespace
}  // namespace asterism
