#include <array>
#include <cstdlib>
#include <numeric>

#include "optimizer/ranges/pattern_prefixes.h"
#include "runtime/functions/regex/matcher.h"
#include "tests/runtime/functions/function_rig.h"
#include "tests/runtime/functions/random_pattern.h"

namespace asterism::value_tests {
namespace {

int random_pattern_count() {
  const char* const wanted = std::getenv("ASTERISM_RANDOM_PATTERNS");
  return wanted != nullptr ? std::stoi(wanted) : 600;
}

std::string joined(const RandomPattern::Text& text) { return std::accumulate(text.begin(), text.end(), std::string()); }

TEST(RandomPatterns, MatchAndReplaceAsAnIndependentMatcherDoes) {
  std::mt19937 random(1);
  for (int i = 0; i < random_pattern_count(); ++i) {
    const RandomPattern pattern(random, i % 2 == 0);
    FunctionRig rig;
    const auto string = [&](const std::string& text) {
      return Operand{OperandKind::value, rig.terms.intern({TermKind::literal, text})};
    };
    CallSite regex(Function::regex, rig.terms, rig.environment, rig.budget);
    CallSite replace(Function::replace, rig.terms, rig.environment, rig.budget);
    const Operand source = string(pattern.source());
    const Operand flags = string(pattern.flags());
    const PatternPrefixes prefixes = prefixes_of_pattern(pattern.source(), pattern.flags());
    for (int round = 0; round < 20; ++round) {
      const RandomPattern::Text characters = RandomPattern::random_text(random);
      const std::string text = joined(characters);
      SCOPED_TRACE(pattern.source() + " with '" + pattern.flags() + "' on '" + text + "'");
      const bool matches = pattern.matches(characters);
      ASSERT_EQ(rig.show(regex.call(std::array{string(text), source, flags})), matches ? yes : no);
      ASSERT_EQ(rig.show(replace.call(std::array{string(text), source, string("<$0|$1>"), flags})),
                pattern.matches({}) ? error : pattern.replaced(characters));
      const bool has_prefix =
          std::ranges::any_of(prefixes.prefixes, [&](const std::string& prefix) { return text.starts_with(prefix); });
      ASSERT_TRUE(prefixes.suffice ? matches == has_prefix : !matches || has_prefix);
    }
  }
}

TEST(RandomPatterns, TheMatcherForLongTextsAgreesToo) {
  std::mt19937 random(2);
  MemoryBudget budget;
  MemoryLease memory(budget, "a test");
  for (int i = 0; i < random_pattern_count(); ++i) {
    const RandomPattern pattern(random, false);
    if (pattern.matches({})) continue;
    const auto stepper =
        make_stepper(parse_regex(pattern.source(), *functions::parse_regex_flags(pattern.flags())), {memory, budget});
    for (int round = 0; round < 20; ++round) {
      const RandomPattern::Text characters = RandomPattern::random_text(random);
      const std::string text = joined(characters);
      SCOPED_TRACE(pattern.source() + " with '" + pattern.flags() + "' on '" + text + "'");
      ASSERT_EQ(stepper->find(text, 0, {}), pattern.matches(characters));
      std::string replaced;
      size_t done = 0;
      for (std::array<std::string_view, 2> groups; stepper->find(text, done, groups);) {
        const size_t start = groups[0].data() - text.data();
        replaced.append(text, done, start - done).append("<").append(groups[0]).append("|").append(groups[1]) += '>';
        done = start + groups[0].size();
      }
      ASSERT_EQ(replaced + text.substr(done), pattern.replaced(characters));
    }
  }
}

}  // namespace
}  // namespace asterism::value_tests
