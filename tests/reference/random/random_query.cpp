#include "tests/reference/random/random_query.h"

#include <re2/re2.h>

#include <algorithm>

#include "frontend/sparql/parser.h"
#include "tests/reference/random/query_writer.h"

namespace asterism::reference {
namespace {

std::string constant_like(const std::string& constant, Dice& dice) {
  if (constant.starts_with(":g")) return dice.one_of({":g0", ":g1", ":g2", ":absent"});
  if (constant.starts_with(":")) return dice.one_of({":n0", ":n1", ":n2", ":n3", ":n4", ":absent"});
  if (constant.starts_with("'")) return dice.one_of({"''", "'a'", "'b'", "'ab'", "'zz'"});
  return dice.one_of({" 0", " 1", " 2", " 3", " 7"});
}

}  // namespace

std::optional<RandomQuery> with_its_answer(std::string text, const RandomDataset& dataset, const Effort& effort) {
  RandomQuery query{std::move(text)};
  try {
    query.answer = evaluate(parse_query(query.text), dataset.quads, {.max_work = effort.max_work});
  } catch (const OutOfReach&) {
    return std::nullopt;
  }
  if (!query.answer.ambiguity.empty() || query.answer.rows.size() > effort.max_rows) return std::nullopt;
  return query;
}

bool says_little(const Answer& answer) {
  if (answer.rows.size() != 1 || answer.kind != ResultKind::solutions) return answer.rows.empty();
  return std::ranges::all_of(answer.rows[0],
                             [](const auto& cell) { return !cell || cell->text.empty() || cell->text == "0"; });
}

RandomQuery random_query(uint64_t seed, Language language, const RandomDataset& dataset) {
  Dice dice(seed);
  const bool has_named_graphs = dataset.quads.back().graph.has_value();
  // Chosen once, or passing over the queries without rows would leave mostly short ones.
  const size_t min_length = dice.below(language == Language::paper ? 90 : 240);
  while (true) {
    const std::string body = QueryWriter(dice, language, has_named_graphs).query();
    if (body.size() < min_length) continue;
    const std::optional<RandomQuery> query = with_its_answer(random_prologue() + body, dataset);
    if (!query) continue;
    if (!says_little(query->answer) || dice.percent(query->answer.kind == ResultKind::boolean ? 50 : 10)) return *query;
  }
}

std::optional<RandomQuery> with_other_constants(uint64_t seed, const RandomQuery& query, const RandomDataset& dataset) {
  static const RE2 next_constant(R"((?s)(.*?)(:[ng]\d|:absent|'(?:a|b|ab|zz)'| \d\b))");
  Dice dice(seed);
  re2::StringPiece rest = query.text;
  std::string text;
  for (std::string before, constant; RE2::Consume(&rest, next_constant, &before, &constant);) {
    text += before + (dice.percent(50) ? constant_like(constant, dice) : constant);
  }
  text.append(rest.data(), rest.size());
  return text == query.text ? std::nullopt : with_its_answer(text, dataset);
}

}  // namespace asterism::reference
