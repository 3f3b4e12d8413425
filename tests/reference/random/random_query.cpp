#include "tests/reference/random/random_query.h"

#include <algorithm>

#include "frontend/sparql/parser.h"
#include "tests/reference/random/query_writer.h"

namespace asterism::reference {

namespace {

/// True of an empty answer, and of what aggregates give over no rows.
bool says_little(const Answer& answer) {
  if (answer.rows.size() != 1 || answer.kind != ResultKind::solutions) return answer.rows.empty();
  return std::ranges::all_of(answer.rows[0],
                             [](const auto& cell) { return !cell || cell->text.empty() || cell->text == "0"; });
}

}  // namespace

RandomQuery random_query(uint64_t seed, Language language, const RandomDataset& dataset) {
  constexpr size_t max_rows = 500;
  Dice dice(seed);
  const bool has_named_graphs = dataset.quads.back().graph.has_value();
  // Chosen once, or passing over the queries without rows would leave mostly short ones.
  const size_t min_length = dice.below(language == Language::paper ? 90 : 240);
  while (true) {
    const std::string body = QueryWriter(dice, language, has_named_graphs).query();
    if (body.size() < min_length) continue;
    RandomQuery query{random_prologue() + body};
    try {
      query.answer = evaluate(parse_query(query.text), dataset.quads, {.max_work = 20'000});
    } catch (const OutOfReach&) {
      continue;
    }
    if (!query.answer.ambiguity.empty() || query.answer.rows.size() > max_rows) continue;
    if (!says_little(query.answer) || dice.percent(query.answer.kind == ResultKind::boolean ? 50 : 10)) return query;
  }
}

}  // namespace asterism::reference
