#include "tests/engine/answers/random_patterns.h"

#include "frontend/sparql/parser.h"

namespace asterism {

using reference::cat;

std::string random_path(reference::Dice& dice, const std::vector<std::string>& properties, unsigned depth) {
  const auto part = [&] { return random_path(dice, properties, depth - 1); };
  switch (depth == 0 ? dice.below(2) * 9 : dice.below(10)) {
    case 0:
      return dice.percent(25) ? cat({"!(", dice.one_of({"", "^"}), dice.pick(properties), ")"}) : dice.pick(properties);
    case 1: return cat({"^(", part(), ")"});
    case 2: return cat({"(", part(), "/", part(), ")"});
    case 3:
    case 4: return cat({"(", part(), "|", part(), ")"});
    case 5:
    case 6:
    case 7: return cat({"(", part(), ")", dice.one_of({"+", "*"})});
    case 8: return cat({"(", part(), ")", dice.one_of({"?", "{2}", "{1,3}", "{2,}", "{,2}"})});
    default: return dice.pick(properties);
  }
}

std::string in_random_surroundings(reference::Dice& dice, const std::string& pattern, const std::string& beside) {
  switch (dice.below(12)) {
    case 0: return cat({beside, " OPTIONAL { ", pattern, " }"});
    case 1: return cat({beside, " FILTER ", dice.one_of({"", "NOT "}), "EXISTS { ", pattern, " }"});
    case 2: return cat({beside, " MINUS { ", pattern, " }"});
    case 3: return cat({beside, " { SELECT ", dice.one_of({"", "DISTINCT "}), "?x ?y { ", pattern, " } }"});
    case 4:
      return cat(
          {"GRAPH ", dice.one_of({"?g", "?g", ":g1"}), " { ", dice.percent(50) ? beside : "", " ", pattern, " }"});
    case 5: return cat({"VALUES (?x ?y) { (:n0 :n1) (:n0 :n2) (:n1 UNDEF) (UNDEF :n3) (:none :none) } ", pattern});
    case 6: return cat({beside, " FILTER EXISTS { { SELECT ?x ?y { ", pattern, " } } }"});
    case 7:
    case 8: return cat({beside, " ", pattern});
    default: return pattern;
  }
}

reference::RandomDataset dataset_of(const std::string& trig) {
  reference::RandomDataset dataset;
  dataset.trig = cat({reference::random_prologue(), trig});
  dataset.quads = reference::read_quads({{"data.trig", "", dataset.trig}});
  return dataset;
}

reference::RandomQuery answered_query(reference::Dice& dice, const std::function<std::string()>& draw,
                                      const reference::RandomDataset& dataset, reference::EvaluationOptions options) {
  options.max_work = 300'000;
  while (true) {
    const std::string text = cat({reference::random_prologue(), draw()});
    try {
      reference::Answer answer = evaluate(parse_query(text), dataset.quads, options);
      if (answer.ambiguity.empty() && (!says_little(answer) || dice.percent(15))) return {text, std::move(answer), {}};
    } catch (const reference::OutOfReach&) {
      continue;
    }
  }
}

}  // namespace asterism
