#include "frontend/vocabulary.h"
#include "tests/reference/evaluation.h"

namespace asterism::reference {
namespace {

Term in_rdfs(std::string_view name) {
  return Term::iri(std::string("http://www.w3.org/2000/01/rdf-schema#").append(name));
}

struct Rules {
  const TripleSet& asserted;
  const Term type = Term::iri(vocabulary::rdf_type);
  const Term subclass = in_rdfs("subClassOf");
  const Term subproperty = in_rdfs("subPropertyOf");
  const Term domain = in_rdfs("domain");
  const Term range = in_rdfs("range");

  static void add(TripleSet& triples, const Term& subject, const Term& property, const Term& object) {
    if (subject.kind != TermKind::literal && property.kind == TermKind::iri)
      triples.insert({subject, property, object});
  }

  void add_reflexive(TripleSet& next, const std::array<Term, 3>& triple) const {
    const auto& [subject, property, object] = triple;
    const bool types_an_end = property == domain || property == range;
    if (property == subclass || (property == type && object == in_rdfs("Class"))) add(next, subject, subclass, subject);
    if (property == subclass || property == type || types_an_end) add(next, object, subclass, object);
    if (property == subproperty || types_an_end ||
        (property == type && object == Term::iri("http://www.w3.org/1999/02/22-rdf-syntax-ns#Property")))
      add(next, subject, subproperty, subject);
    if (property == subproperty) add(next, object, subproperty, object);
    if (asserted.contains(triple)) add(next, property, subproperty, property);
  }

  TripleSet applied_once(const TripleSet& known) const {
    TripleSet next = known;
    for (const auto& triple : known) {
      add_reflexive(next, triple);
      const auto& [from, rule, to] = triple;
      if (rule != subclass && rule != subproperty && rule != domain && rule != range) continue;
      for (const auto& other : known) {
        const auto& [subject, property, object] = other;
        if (rule == subproperty && property == from) add(next, subject, to, object);
        if ((rule == subproperty || rule == subclass) && property == rule && object == from)
          add(next, subject, rule, to);
        if (rule == subclass && property == type && object == from) add(next, subject, type, to);
        if ((rule == domain || rule == range) && asserted.contains(other) &&
            known.contains({property, subproperty, from}))
          add(next, rule == domain ? subject : object, type, to);
      }
    }
    return next;
  }
};

}  // namespace

TripleSet with_rdfs_entailments(const TripleSet& asserted) {
  const Rules rules{asserted};
  TripleSet known = asserted;
  for (size_t size = 0; std::exchange(size, known.size()) != known.size();) known = rules.applied_once(known);
  return known;
}

}  // namespace asterism::reference
