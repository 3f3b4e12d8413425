#include "tests/reference/shapes/shape_queries.h"

#include <algorithm>
#include <utility>

#include "frontend/sparql/parser.h"
#include "tests/reference/shapes/shape_writer.h"

namespace asterism::reference {

ShapeQueries shape_queries(uint64_t seed, Aim aim, const RandomDataset& dataset, size_t most) {
  const Effort effort{.max_work = aim == Aim::cycle ? 250'000U : 60'000U, .max_rows = 1500};
  Dice dice(seed);
  ShapeQueries drawn;
  const auto add = [&](const Constants& constants) {
    std::optional<RandomQuery> query = with_its_answer(filled(drawn.shape, constants), dataset, effort);
    if (!query) return;
    drawn.constants.push_back(constants);
    drawn.queries.push_back(std::move(*query));
  };
  while (drawn.queries.empty() || (says_little(drawn.queries[0].answer) && dice.percent(88))) {
    drawn = {ShapeWriter(dice, dataset.quads.back().graph.has_value()).write(aim)};
    add(draw_constants(drawn.shape, dice));
  }
  for (size_t tries = 0; tries < 2 * most && drawn.queries.size() < most; ++tries) {
    const Constants constants = vary_constants(drawn.shape, dice.pick(drawn.constants), dice);
    if (std::ranges::count(drawn.constants, constants) == 0) add(constants);
  }
  // A plan that was made for absent constants must be tried on present ones, too.
  if (dice.percent(50)) {
    std::ranges::reverse(drawn.constants);
    std::ranges::reverse(drawn.queries);
  }
  return drawn;
}

void use_parameters(ShapeQueries& drawn) {
  for (size_t i = 0; i < drawn.queries.size(); ++i) {
    Constants constants = drawn.constants[i];
    std::vector<WrittenParameter> written;
    for (size_t hole = 0; hole < constants.size(); ++hole) {
      if (!can_be_parameter(drawn.shape.holes[hole])) continue;
      written.emplace_back(hole_name(hole), std::exchange(constants[hole], hole_name(hole)));
    }
    RandomQuery& query = drawn.queries[i];
    query.text = filled(drawn.shape, constants);
    // A writer may leave a hole out of its text, and defaults need no variable.
    const Query parsed = parse_query(query.text);
    add_defaults(query.parameters, terms_of(written, parsed.prefixes, ""), parsed);
  }
}

}  // namespace asterism::reference
