#include "tests/reference/random/random_dataset.h"

#include <utility>

#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"
#include "frontend/vocabulary.h"
#include "tests/reference/random/dice.h"

namespace asterism::reference {
namespace {

constexpr std::string_view random_namespace = "http://example.org/";

Term example_iri(std::string_view name) { return Term::iri(cat({random_namespace, name})); }
Term xsd_literal(std::string_view text, std::string_view type) {
  return Term::literal(text, cat({vocabulary::xsd, type}));
}

class DatasetMaker {
 public:
  explicit DatasetMaker(uint64_t seed) : dice_(seed) {
    const size_t count = dice_.between(4, 12);
    for (size_t i = 0; i < count; ++i) {
      const std::string name = cat({"n", std::to_string(i)});
      nodes_.push_back(i > 2 && dice_.percent(10) ? Term::blank(name) : example_iri(name));
    }
  }

  std::vector<Quad> make(Graphs graphs) {
    for (const char* property : {"p", "q", "r", "p"}) add_shape(example_iri(property));
    add_attributes(70);
    const size_t named = graphs == Graphs::named_too ? dice_.between(2, 3) : 0;
    for (size_t i = 0; i < named; ++i) add_named_graph(example_iri(cat({"g", std::to_string(i)})));
    return std::move(quads_);
  }

 private:
  void add(const Term& subject, const Term& property, const Term& object) {
    quads_.push_back({subject, property, object, graph_});
  }

  void add_named_graph(const Term& name) {
    graph_.reset();
    add(dice_.pick(nodes_), example_iri("r"), name);
    graph_ = name;
    for (const char* property : {"p", "q"}) add_shape(example_iri(property));
    add_attributes(20);
    for (int i = 0; i < 4; ++i) {
      const Quad shared = dice_.pick(quads_);
      add(shared.subject, shared.predicate, shared.object);
    }
  }

  void add_shape(const Term& property) {
    enum Shape : uint8_t { chain, cycle, out_hub, in_hub, tree, symmetric, tangle, shape_count };
    std::vector<Term> nodes = nodes_;
    for (size_t i = 1; i < nodes.size(); ++i) std::swap(nodes[i], nodes[dice_.below(i + 1)]);
    nodes.resize(dice_.between(3, nodes.size()));
    const size_t shape = dice_.below(shape_count);
    for (size_t i = 1; i < nodes.size(); ++i) {
      switch (shape) {
        case out_hub: add(nodes[0], property, nodes[i]); break;
        case in_hub: add(nodes[i], property, nodes[0]); break;
        case tree: add(nodes[i], property, nodes[dice_.below(i)]); break;
        case tangle: add(nodes[i], property, dice_.pick(nodes)); break;
        default: add(nodes[i - 1], property, nodes[i]);
      }
      if (shape == symmetric) add(nodes[i], property, nodes[i - 1]);
    }
    if (shape == cycle) add(nodes.back(), property, nodes[0]);
    if (dice_.percent(15)) add(nodes[1], property, nodes[1]);
    if (dice_.percent(15)) add(nodes.back(), property, any_literal());
    if (dice_.percent(10)) add(property, example_iri("r"), nodes[0]);
  }

  void add_attributes(size_t chance) {
    for (const Term& node : nodes_) {
      if (dice_.percent(chance)) add(node, example_iri("num"), number());
      if (dice_.percent(chance / 4)) add(node, example_iri("num"), number());
      if (dice_.percent(chance)) add(node, example_iri("str"), string());
      if (dice_.percent(chance / 2)) add(node, example_iri("any"), any_literal());
      if (dice_.percent(chance / 2)) add(node, Term::iri(vocabulary::rdf_type), example_iri(dice_.one_of({"A", "B"})));
    }
  }

  Term number() {
    if (dice_.percent(70)) return xsd_literal(dice_.one_of({"0", "1", "2", "3", "4", "-1", "10"}), "integer");
    if (dice_.percent(60)) return xsd_literal(dice_.one_of({"0.5", "1.0", "2.50", "-1.5", "0.1"}), "decimal");
    if (dice_.percent(70)) return xsd_literal(dice_.one_of({"01", "+2", "9223372036854775807"}), "integer");
    return xsd_literal("3", "int");
  }

  Term string() {
    const std::string text = dice_.one_of({"", "a", "ab", "abc", "b", "Ba", "bé", "1"});
    return dice_.percent(25) ? Term::tagged(text, dice_.one_of({"en", "en-gb", "de"})) : Term::literal(text);
  }

  Term any_literal() {
    switch (dice_.below(11)) {
      case 0: return number();
      case 1: return string();
      case 2: return xsd_literal(dice_.one_of({"true", "false", "1"}), "boolean");
      case 3: return xsd_literal(dice_.one_of({"1.5E0", "2e0", "0.0E0"}), "double");
      case 4:
        return xsd_literal(dice_.one_of({"2020-01-01T00:00:00Z", "2020-01-01T01:00:00+01:00", "1999-12-31T23:59:59Z"}),
                           "dateTime");
      case 5: return xsd_literal(dice_.one_of({"2020-01-01", "2021-06-30"}), "date");
      case 6: return xsd_literal("many", "integer");
      case 7: return xsd_literal(dice_.one_of({"PT1H", "PT60M", "P2D", "P10D", "-PT0.5S"}), "dayTimeDuration");
      case 8: return xsd_literal(dice_.one_of({"P1M", "P1Y", "P12M"}), dice_.one_of({"duration", "yearMonthDuration"}));
      case 9:
        return xsd_literal(dice_.one_of({"2020", "-0044", "10:00:00", "11:00:00+01:00"}),
                           dice_.one_of({"gYear", "time"}));
      default: return Term::literal(dice_.one_of({"a", "1"}), example_iri("unit").text);
    }
  }

  Dice dice_;
  std::vector<Term> nodes_;
  std::optional<Term> graph_;
  std::vector<Quad> quads_;
};

std::string trig_of(const std::vector<Quad>& quads) {
  const std::string prologue = random_prologue();
  const Query prefixes = parse_query(prologue + "ASK {}");
  std::string text = prologue;
  for (const Quad& quad : quads) {
    const std::string triple = cat({to_text(quad.subject, prefixes), " ", to_text(quad.predicate, prefixes), " ",
                                    to_text(quad.object, prefixes), " ."});
    text += quad.graph ? cat({to_text(*quad.graph, prefixes), " { ", triple, " }\n"}) : triple + "\n";
  }
  return text;
}

}  // namespace

std::string random_prologue() {
  return cat({"PREFIX : <", random_namespace, ">\nPREFIX xsd: <", vocabulary::xsd, ">\n"});
}

RandomDataset random_dataset(uint64_t seed, Graphs graphs) {
  std::vector<Quad> quads = DatasetMaker(seed).make(graphs);
  return {trig_of(quads), std::move(quads)};
}

}  // namespace asterism::reference
