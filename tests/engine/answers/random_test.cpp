#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "tests/engine/answers/random_rounds.h"
#include "tests/reference/shapes/dense_dataset.h"
#include "tests/reference/shapes/shape_queries.h"

namespace asterism {
namespace {

void compare_random_queries(reference::Language language, uint64_t usual_count) {
  const RandomTest test{usual_count, reference::random_dataset, language == reference::Language::whole};
  run_random_rounds(test, [&](const RandomRound& round, uint64_t number) {
    std::vector queries{random_query(number, language, round.dataset())};
    if (number % 7 < 2) {
      if (auto other = with_other_constants(number, queries[0], round.dataset())) queries.push_back(std::move(*other));
    }
    return round.check(queries, options_for_random_query(number));
  });
}

/// Each in turn, unless ASTERISM_RANDOM_AIM names one.
reference::Aim aim_for(uint64_t number) {
  const auto& names = reference::aim_names;
  const char* const wanted = std::getenv("ASTERISM_RANDOM_AIM");
  if (wanted == nullptr) return static_cast<reference::Aim>(number % names.size());
  const auto found = std::ranges::find(names, wanted);
  if (found == names.end()) throw std::invalid_argument("ASTERISM_RANDOM_AIM is none of the names in aim.h");
  return static_cast<reference::Aim>(found - names.begin());
}

TEST(RandomQueries, OfThePapersClassAgreeWithTheNaiveEvaluator) {
  compare_random_queries(reference::Language::paper, 600);
}

TEST(RandomQueries, OfTheWholeLanguageAgreeWithTheNaiveEvaluator) {
  compare_random_queries(reference::Language::whole, 1200);
}

TEST(RandomQueries, AimedAtRewritesAgreeWithTheNaiveEvaluatorForAllConstants) {
  run_random_rounds({400, reference::dense_dataset}, [](const RandomRound& round, uint64_t number) {
    // The options are drawn, since counting through them could keep step with the aims.
    reference::Dice dice(~number);
    QueryOptions options = options_for_random_query(dice.below(1'000'000));
    // On data this small, the costs would seldom choose a special operator.
    if (dice.percent(55)) options.plan.search = PlanOptions::Search::eager;
    reference::ShapeQueries drawn = shape_queries(number, aim_for(number), round.dataset(), 3);
    if (dice.percent(20)) use_parameters(drawn);
    return round.check(drawn.queries, options);
  });
}

}  // namespace
}  // namespace asterism
