#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "bench/generate/graph_shapes.h"
#include "bench/generate/lubm.h"

namespace asterism::generate {
namespace {

template <class Write, class... Arguments>
std::string generated(Write write, Arguments... arguments) {
  std::string text;
  TripleWriter out([&](std::string_view lines) { text += lines; });
  write(arguments..., out);
  out.flush();
  return text;
}

struct Statement {
  std::string subject, property, object;
  auto operator<=>(const Statement&) const = default;
};

std::set<Statement> distinct_statements(const std::string& text) {
  std::set<Statement> statements;
  std::istringstream words(text);
  Statement statement;
  for (std::string dot; words >> statement.subject >> statement.property >> statement.object >> dot;) {
    EXPECT_EQ(dot, ".");
    EXPECT_TRUE(statements.insert(statement).second) << statement.subject << " repeats a triple";
  }
  return statements;
}

size_t reached_from_start(const std::set<Statement>& statements, bool backward = false) {
  std::map<std::string, std::vector<std::string>> next;
  for (const auto& [from, property, to] : statements) {
    EXPECT_EQ(property, "<http://example.org/p>");
    next[backward ? to : from].push_back(backward ? from : to);
  }
  std::set<std::string> seen;
  for (std::vector<std::string> stack{"<http://example.org/start>"}; !stack.empty();) {
    const auto& targets = next[stack.back()];
    stack.pop_back();
    for (const std::string& target : targets) {
      if (seen.insert(target).second) stack.push_back(target);
    }
  }
  return seen.size();
}

TEST(Generate, StartReachesAllOfAChainACycleAndAGrid) {
  EXPECT_EQ(reached_from_start(distinct_statements(generated(write_chain, 50))), 50);
  EXPECT_EQ(reached_from_start(distinct_statements(generated(write_cycle, 50)), true), 50);
  const auto grid = distinct_statements(generated(write_grid, 7));
  EXPECT_EQ(grid.size(), 2 * 7 * 6);
  EXPECT_EQ(reached_from_start(grid), 48);
}

TEST(Generate, APowerLawGraphHasHubsAndAGiantComponent) {
  const auto statements = distinct_statements(generated(write_power_law, 5000, 1));
  EXPECT_EQ(reached_from_start(statements), 5000);
  EXPECT_GT(reached_from_start(statements, true), 4000);
  EXPECT_GT(std::ranges::count(statements, "<http://example.org/start>", &Statement::object), 100);
}

TEST(Generate, LubmDependsOnlyOnItsSeed) {
  const std::string one = generated(write_lubm, 1, 5);
  EXPECT_TRUE(generated(write_lubm, 2, 5).starts_with(one));
  EXPECT_FALSE(generated(write_lubm, 1, 6) == one);
}

TEST(Generate, LubmFollowsItsProfileAndTypesAllThatItMentions) {
  const auto statements = distinct_statements(generated(write_lubm, 1, 0));
  std::set<std::string> typed;
  std::map<std::string, double> instances;
  for (const auto& [subject, property, object] : statements) {
    if (!property.ends_with("#type>")) continue;
    typed.insert(subject);
    ++instances[object.substr(object.find('#'))];
  }
  for (const Statement& statement : statements) {
    if (statement.object.ends_with(">") && !statement.property.ends_with("#type>")) {
      ASSERT_TRUE(typed.contains(statement.object)) << statement.object;
    }
  }
  const double departments = instances["#Department>"];
  EXPECT_NEAR(departments, 20, 5);
  EXPECT_NEAR(instances["#FullProfessor>"] / departments, 8.5, 1.5);
  EXPECT_NEAR(instances["#UndergraduateStudent>"] / departments, 396, 40);
  EXPECT_NEAR(static_cast<double>(statements.size()) / departments, 6680, 400);
}

}  // namespace
}  // namespace asterism::generate
