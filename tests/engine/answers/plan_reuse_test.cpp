#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/engine/case_file.h"
#include "tests/engine/test_database.h"

namespace asterism {
namespace {

/// Two hubs have 3,000 members each, and ten leaves have two. One fan likes a hub, and another likes a leaf.
constexpr std::string_view hubs_and_leaves = R"(
repeat 6000: :m{i} :in :hub{i%2} ; :age {i%50} ; :name "m{i}" .
repeat 20: :m{i} :in :leaf{i%10} .
:hubFan :likes :hub0 . :leafFan :likes :leaf0 .
)";

class PlanReuse : public testing::Test {
 protected:
  /// Runs a query that counts, and tells the count and whether it had a plan.
  std::string run(const std::string& pattern, const QueryOptions& options = {}) const {
    reference::AnswerSink sink;
    const std::string query = fmt::format("{}SELECT (COUNT(*) AS ?n) {{ {} }}", test_prologue, pattern);
    const QueryReport report = database_.database().query(query, sink, options);
    return sink.answer().rows.at(0).at(0)->text + (report.plan_was_reused ? " reused" : " planned");
  }
  std::string members_of(const std::string& group) const { return run("?m :in " + group + " ; :age ?age"); }

 private:
  TestDatabase database_{with_repeats_written_out(hubs_and_leaves)};
};

TEST_F(PlanReuse, ServesConstantsOfLikeFrequency) {
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
  EXPECT_EQ(members_of(":leaf1"), "2 reused");
  EXPECT_EQ(members_of(":leaf0"), "2 reused");
}

TEST_F(PlanReuse, ServesOtherConstantsInFilters) {
  EXPECT_EQ(run("?m :age ?age FILTER(?age + 1 < 21)"), "2400 planned");
  EXPECT_EQ(run("?m :age ?age FILTER(?age + 2 < 27)"), "3000 reused");
}

TEST_F(PlanReuse, KeepsAHubFromALeafsPlan) {
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
  EXPECT_EQ(members_of(":hub0"), "3000 planned");
  EXPECT_EQ(members_of(":leaf1"), "2 reused");
  EXPECT_EQ(members_of(":hub1"), "3000 reused");
}

TEST_F(PlanReuse, KeepsALeafFromAHubsPlan) {
  EXPECT_EQ(members_of(":hub0"), "3000 planned");
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
}

TEST_F(PlanReuse, SeesAHubOneStepFromTheConstant) {
  EXPECT_EQ(run(":leafFan :likes ?group . ?m :in ?group"), "2 planned");
  EXPECT_EQ(run(":hubFan :likes ?group . ?m :in ?group"), "3000 planned");
}

TEST_F(PlanReuse, KeepsAPresentConstantFromAnAbsentOnesPlan) {
  EXPECT_EQ(members_of(":absent"), "0 planned");
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
  EXPECT_EQ(members_of(":missing"), "0 reused");
}

TEST_F(PlanReuse, TakesAnAbsentConstantForARareOne) {
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
  EXPECT_EQ(members_of(":absent"), "0 reused");
}

TEST_F(PlanReuse, KeepsAnAbsentConstantFromAHubsPlan) {
  EXPECT_EQ(members_of(":hub0"), "3000 planned");
  EXPECT_EQ(members_of(":absent"), "0 planned");
}

TEST_F(PlanReuse, ServesParametersAsItDoesConstants) {
  const auto with_group = [&](const std::string& name) {
    return run("?m :in ?group ; :age ?age", {.parameters = {{"group", Term::iri("http://example.org/" + name)}}});
  };
  EXPECT_EQ(with_group("leaf0"), "2 planned");
  EXPECT_EQ(with_group("leaf1"), "2 reused");
  EXPECT_EQ(with_group("hub0"), "3000 planned");
  EXPECT_EQ(run("?m :in ?group ; :age ?age"), "6020 planned");
}

TEST_F(PlanReuse, DoesNotCrossOptionsThatChooseThePlan) {
  EXPECT_EQ(members_of(":leaf0"), "2 planned");
  EXPECT_EQ(run("?m :in :leaf1 ; :age ?age", {.plan = {.join = PlanOptions::Join::hash}}), "2 planned");
}

}  // namespace
}  // namespace asterism
