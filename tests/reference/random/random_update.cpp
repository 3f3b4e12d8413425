#include "tests/reference/random/random_update.h"

#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"
#include "tests/reference/random/random_dataset.h"

namespace asterism::reference {
namespace {

class UpdateWriter {
 public:
  UpdateWriter(Dice& dice, const std::vector<Quad>& pool, const GraphStore& store)
      : dice_(dice), pool_(pool), stored_(store.quads.begin(), store.quads.end()) {}

  std::string operation() {
    const size_t kind = dice_.below(100);
    // Inserts keep the store at about the size of the pool, and deletes keep it from growing far beyond.
    if (stored_.size() > pool_.size() + 20 && kind < 60) return deleting();
    if (kind < 35 || stored_.size() < pool_.size() / 4) return cat({"INSERT DATA { ", some_of(pool_, true), " }"});
    if (kind < 55) return cat({"DELETE DATA { ", some_of(dice_.percent(85) ? stored_ : pool_, false), " }"});
    if (kind < 65) return cat({"INSERT DATA { ", node(), " ", attribute(), " ", new_term(), " }"});
    if (kind < 72) return deleting();
    return kind < 93 ? modifying() : on_graphs();
  }

 private:
  std::string node() { return cat({":n", std::to_string(dice_.below(8))}); }
  std::string link() { return dice_.one_of({":p", ":q", ":r"}); }
  std::string attribute() { return dice_.one_of({":num", ":str", ":any", ":any", ":p", ":r", ":absent"}); }
  std::string graph() { return dice_.one_of({":g0", ":g1", ":g2"}); }
  std::string new_term() {
    return dice_.one_of({"5", "7", "-3", "007", "2.5", "1e1", "'aa'", "'zz'", "''", "'b'@de", "false", ":absent", "[]",
                         "'2020-01-01T00:00:00.0Z'^^xsd:dateTime", "'2020-06-01'^^xsd:date", "'1.5'^^xsd:float"});
  }

  std::string some_of(const std::vector<Quad>& quads, bool with_blank_nodes) {
    std::vector<Quad> chosen;
    for (size_t count = dice_.between(1, dice_.percent(15) ? 30 : 4); count != 0 && !quads.empty(); --count) {
      const Quad quad = dice_.pick(quads);
      const bool is_ground = quad.subject.kind != TermKind::blank && quad.object.kind != TermKind::blank;
      if (is_ground || (with_blank_nodes && !has_blank_labels_)) chosen.push_back(quad);
    }
    // Two operations must not share a label.
    has_blank_labels_ |= with_blank_nodes;
    return quad_data(chosen);
  }

  std::string deleting() {
    switch (dice_.below(5)) {
      case 0: return cat({"DELETE WHERE { ", node(), " ?p ?o }"});
      case 1: return cat({"DELETE WHERE { ?s ", attribute(), " ?o }"});
      case 2: return cat({"DELETE WHERE { GRAPH ?g { ?s ?p ", node(), " } }"});
      case 3:
        return "DELETE { ?s ?p ?o GRAPH ?g { ?s ?p ?o } } "
               "WHERE { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } FILTER(isBlank(?s) || isBlank(?o)) }";
      default: return cat({"DELETE WHERE { ?s ", link(), " ?o . ?o ", link(), " ", node(), " }"});
    }
  }

  std::string modifying() {
    const std::string p = link();
    const std::string n = node();
    switch (dice_.below(8)) {
      case 0: return cat({"INSERT { ?y ", p, " ", n, " } WHERE { ", n, " ", p, "/", p, " ?y }"});
      case 1: return cat({"DELETE { ?y ", p, " ", n, " } WHERE { ", n, " ", p, "+ ?y }"});
      case 2:
        return "DELETE { ?s :num ?v } INSERT { ?s :num ?w } WHERE { ?s :num ?v FILTER(?v < 6) BIND(?v + 1 AS ?w) }";
      case 3:
        return cat({"INSERT { ", n, " :str ?t } WHERE { ", n,
                    " :str ?v FILTER(STRLEN(?v) < 3) BIND(CONCAT(?v, 'a') AS ?t) }"});
      case 4: return cat({"DELETE { ?x ", p, " ?y } INSERT { ?y ", p, " ?x } WHERE { ?x ", p, " ?y }"});
      case 5:
        return cat(
            {"WITH ", graph(), " DELETE { ", n, " ?p ?o } INSERT { ?o ", p, " ", n, " } WHERE { ", n, " ?p ?o }"});
      case 6:
        return cat(
            {"INSERT { GRAPH ", graph(), " { ?s ", p, " [ :num 1 ] } } USING ", graph(), " WHERE { ?s ?p ", n, " }"});
      default: return cat({"INSERT { ", n, " :any ?c } WHERE { SELECT (COUNT(*) AS ?c) { ?x ", p, "* ?y } }"});
    }
  }

  std::string on_graphs() {
    const auto either = [&] { return dice_.percent(25) ? "DEFAULT" : graph(); };
    switch (dice_.below(6)) {
      case 0: return cat({"DROP GRAPH ", graph()});
      case 1: return dice_.one_of({"CLEAR NAMED", "CLEAR NAMED", "DROP NAMED", "CLEAR DEFAULT", "DROP ALL"});
      case 2: return cat({"CREATE ", dice_.one_of({"", "SILENT"}), " GRAPH ", graph()});
      default: return cat({dice_.one_of({"ADD ", "COPY ", "MOVE ", "MOVE SILENT "}), either(), " TO ", either()});
    }
  }

  Dice& dice_;
  const std::vector<Quad>& pool_;
  std::vector<Quad> stored_;
  bool has_blank_labels_ = false;
};

}  // namespace

std::string quad_data(const std::vector<Quad>& quads) {
  static const Query prefixes = parse_query(random_prologue() + "ASK {}");
  std::string text;
  for (const Quad& quad : quads) {
    const std::string triple = cat({to_text(quad.subject, prefixes), " ", to_text(quad.predicate, prefixes), " ",
                                    to_text(quad.object, prefixes), " . "});
    text += quad.graph ? cat({"GRAPH ", to_text(*quad.graph, prefixes), " { ", triple, "} "}) : triple;
  }
  return text;
}

std::string random_update(Dice& dice, const std::vector<Quad>& pool, const GraphStore& store) {
  UpdateWriter writer(dice, pool, store);
  return random_prologue() +
         several(dice.percent(75) ? 1 : dice.between(2, 3), " ; ", [&] { return writer.operation(); });
}

}  // namespace asterism::reference
