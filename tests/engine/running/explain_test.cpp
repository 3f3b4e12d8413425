#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <regex>

#include <boost/json/parse.hpp>

#include "index/inspection/inspect.h"
#include "tests/engine/test_database.h"
#include "tests/reference/random/random_query.h"
#include "tests/support/scratch_folder.h"

namespace asterism {
namespace {

using testing::HasSubstr;
using testing::Not;

boost::json::value json_plan(const TestDatabase& database, std::string_view query, bool analyze,
                             PlanOptions plan = {}) {
  return boost::json::parse(
      database.explain(query, {.format = ExplainFormat::json, .analyze = analyze}, {.plan = plan}), {},
      {.max_depth = 1000});
}

const boost::json::value* find_operator(const boost::json::value& node, std::string_view name) {
  if (node.at("operator").as_string() == name) return &node;
  for (const auto& input : node.at("inputs").as_array()) {
    if (const auto* found = find_operator(input, name)) return found;
  }
  return nullptr;
}

TEST(Explain, PlusTakesOneRoundOnAChainThatCrossesShardsAThousandTimes) {
  const ScratchFolder folder;
  const Engine engine;
  engine.load(folder.path() / "store", {{folder.write("chain.ttl", std::string(test_prologue) + chain_of(1800))}},
              {.shards = 3, .partitioner = Partitioner::hash});
  ASSERT_GE(describe_store(folder.path() / "store").totals->cut, 1000);
  const auto plan = boost::json::parse(engine.open(folder.path() / "store")
                                           .explain(std::string(test_prologue) + "SELECT * { :n0 :p+ ?y }",
                                                    {.format = ExplainFormat::json, .analyze = true}));
  EXPECT_EQ(plan.at("rows"), 1800);
  EXPECT_EQ(plan.at("rounds"), 1);
  EXPECT_EQ(find_operator(plan.at("plan"), "DRJ")->at("rounds"), 1);
}

TEST(Explain, AnalyzeCountsTheRowsOfEachOperator) {
  const TestDatabase database(chain_of(10), {.shards = 2, .workers = 2});
  const auto plan = json_plan(database, "SELECT (COUNT(*) AS ?n) { ?x :p+ ?y }", true);
  EXPECT_EQ(find_operator(plan.at("plan"), "DIS")->at("actual_rows"), 10);
  EXPECT_EQ(find_operator(plan.at("plan"), "DRJ")->at("actual_rows"), 55);
  EXPECT_EQ(plan.at("plan").at("actual_rows"), 1);
  EXPECT_GT(plan.at("bytes_shipped").as_int64(), 0);
}

TEST(Explain, AJoinOnTheSubjectShipsNothing) {
  const TestDatabase database(chain_of(50) + ":n1 :q 1 . :n2 :q 2 . :n3 :q 3 .", {.shards = 3});
  EXPECT_EQ(json_plan(database, "SELECT * { ?x :p ?y ; :q ?z }", true).at("bytes_shipped"), 0);
}

TEST(Explain, ForcedChoicesShowInThePlan) {
  const TestDatabase database(chain_of(20) + ":n1 a :A . :n2 a :A . :n9 a :B .");
  const std::vector<std::string> expected{
      "DRJ", "DMJ", "DHJ", "expand forward", "expand backward", "DRJ test", "DRJ match", "searched", "DRJ"};
  for (size_t i = 0; i < expected.size(); ++i) {
    EXPECT_THAT(database.explain("SELECT * { ?x a :A ; :p ?z ; :p+ ?y . ?y a :B }", {}, {.plan = forced_plans()[i]}),
                HasSubstr(expected[i]));
  }
}

TEST(Explain, PointsOutAConstantThatTheDataLacks) {
  const TestDatabase database(chain_of(2));
  EXPECT_THAT(database.explain("SELECT * { :typo :p ?y }"), HasSubstr(":typo does not occur"));
  EXPECT_THAT(database.explain("SELECT * { :n0 :p ?y }"), Not(HasSubstr("does not occur")));
}

TEST(Explain, TextOfTheQueryStaysText) {
  const TestDatabase database(chain_of(2));
  const std::string query = R"(SELECT * { VALUES ?x { "a\"];\u001B&lt;\\" } })";
  EXPECT_THAT(database.explain(query), Not(HasSubstr("\x1b")));
  EXPECT_THAT(database.explain(query, {.format = ExplainFormat::dot}), HasSubstr(R"(\"a\\\"];\\u001B&amp;lt;\\\\\")"));
  EXPECT_THAT(std::string(json_plan(database, query, false).at("plan").at("detail").as_string()),
              HasSubstr(R"("a\"];)"));
}

TEST(Explain, ScansJoinsAndWalksCallTheRuntimeOnlyForBatchesAndMissingLabels) {
  const TestDatabase database(chain_of(20));
  const std::string ir = database.explain("SELECT * { ?w :p ?x . ?x :p+ ?y . ?y :p ?z }", {Emit::ir});
  EXPECT_THAT(ir, HasSubstr("walk.p.members"));
  EXPECT_THAT(ir, Not(HasSubstr("target triple")));
  const std::regex call(R"(call \S+ @asterism\.(\w+))");
  for (auto match = std::sregex_iterator(ir.begin(), ir.end(), call); match != std::sregex_iterator(); ++match) {
    EXPECT_THAT((*match)[1].str(), testing::AnyOf("flush", "traverse", "traverse_to"));
  }
  EXPECT_THAT(database.explain("SELECT * { ?x :p+ ?y }", {Emit::optimized_ir}),
              Not(HasSubstr("output.cursor = alloca")));
  EXPECT_THAT(database.explain("SELECT * { ?x :p+ ?y }", {Emit::assembly}), HasSubstr("pipeline.0:"));
}

TEST(Optimizer, DynamicProgrammingFindsTheCostOfExhaustiveSearch) {
  const std::vector<std::string> patterns{"?a :p ?b . ?b :q ?c . ?c :r ?d",   "?a :p ?b ; :q ?c ; a ?d",
                                          "?a :p ?b . ?b :q ?c . ?c :p ?a",   "?a a ?t . ?a :p+ ?b . ?b :num ?n",
                                          ":n1 :p* ?b . ?b :q+ ?c . ?c a ?t", "?a :p ?b ; :q ?c . ?d :r ?e ; a ?t"};
  for (uint32_t seed = 0; seed < 6; ++seed) {
    const TestDatabase database(random_dataset(seed, reference::Graphs::default_only).trig, {.shards = 1 + seed % 3});
    for (const std::string& pattern : patterns) {
      const auto cost = [&](PlanOptions::Search search) {
        return json_plan(database, "SELECT * { " + pattern + " }", false, {.search = search})
            .at("plan")
            .at("cost")
            .to_number<double>();
      };
      const double least = cost(PlanOptions::Search::exhaustive);
      EXPECT_NEAR(cost(PlanOptions::Search::automatic), least, least / 100) << seed << ": " << pattern;
    }
  }
}

}  // namespace
}  // namespace asterism
