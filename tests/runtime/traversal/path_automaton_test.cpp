#include "index/paths/path_automaton.h"

#include <gtest/gtest.h>

#include "frontend/error.h"
#include "tests/runtime/traversal/sample_paths.h"

namespace asterism::path_tests {
namespace {

PathAutomaton automaton_of(const Path& path) {
  const QuadStore store({}, std::vector<uint8_t>(10), 1, IdWidth::narrow);
  return compile_path(path, Direction::forward, store.dictionary());
}

TEST(PathAutomaton, AClosureOverAlternativesHasOneState) {
  const PathAutomaton automaton = automaton_of(repeat(either({edge(1), edge(2), inverse(edge(3))}), 0));
  EXPECT_EQ(automaton.accepting, std::vector<uint8_t>{1});
  ASSERT_EQ(automaton.transitions.size(), 2);
  EXPECT_EQ(automaton.transitions[0].properties, (std::vector{TermId{1}, TermId{2}}));
  EXPECT_EQ(automaton.transitions[1].direction, Direction::backward);
}

TEST(PathAutomaton, StatesThatBehaveAlikeAreOne) {
  EXPECT_EQ(automaton_of(repeat(repeat(repeat(edge(1), 0), 1), 0)).accepting.size(), 1);
  EXPECT_EQ(automaton_of(repeat(edge(1), 1)).accepting.size(), 2);
  EXPECT_EQ(automaton_of(sequence({edge(1), repeat(edge(2), 0)})).accepting.size(), 2);
  EXPECT_EQ(automaton_of(repeat(sequence({edge(1), edge(2)}), 0)).accepting.size(), 2);
  EXPECT_EQ(automaton_of(repeat(edge(1), 2, 10'000)).accepting.size(), 10'001);
}

TEST(PathAutomaton, APropertyThatTheStoreLacksLeavesNoDeadStates) {
  const PathAutomaton automaton = automaton_of(sequence({repeat(edge(1), 1), edge(99)}));
  EXPECT_EQ(automaton.accepting, std::vector<uint8_t>{0});
  EXPECT_TRUE(automaton.transitions.empty());
}

TEST(PathAutomaton, APathThatUnrollsTooFarIsALimitError) {
  for (const Path& path : {repeat(edge(1), UINT32_MAX), repeat(repeat(edge(1), 1000, 1000), 1000, 1000),
                           repeat(repeat(edge(1), 0, 1), 5000, 5000)}) {
    try {
      automaton_of(path);
      ADD_FAILURE() << "it compiled";
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::limit);
    }
  }
}

}  // namespace
}  // namespace asterism::path_tests
