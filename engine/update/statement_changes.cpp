#include "engine/update/statement_changes.h"

#include "engine/interchange.h"

namespace asterism {
namespace {

void check_statement(const Statement& statement) {
  for (const TermView& term : {statement.subject, statement.predicate, statement.object}) check_term(term);
  if (statement.graph) check_term(*statement.graph);
  if (statement.subject.kind == TermKind::literal) throw Error(ErrorKind::usage, "a subject cannot be a literal");
  if (statement.predicate.kind != TermKind::iri) throw Error(ErrorKind::usage, "a predicate must be an IRI");
  if (statement.graph && statement.graph->kind == TermKind::literal)
    throw Error(ErrorKind::usage, "a graph's name cannot be a literal");
}

}  // namespace

void change_statements(Draft& draft, const std::vector<Statement>& deleted, const std::vector<Statement>& inserted) {
  ChangeCollector changes(*draft.version);
  TermEncoder& terms = changes.encoder();
  for (const Statement& statement : deleted) {
    bool has_all_terms = true;
    const auto find = [&](TermView term) {
      const TermId id = terms.find(term);
      has_all_terms &= id != TermId::none;
      return id;
    };
    const Quad quad{find(statement.predicate), find(statement.subject), find(statement.object),
                    statement.graph ? find(*statement.graph) : TermId::none};
    if (has_all_terms) changes.add(quad, false);
  }
  for (const Statement& statement : inserted) {
    check_statement(statement);
    const TermId subject = terms.encode(statement.subject);
    const TermId graph = statement.graph ? terms.encode(*statement.graph) : TermId::none;
    changes.add({terms.encode(statement.predicate), subject, terms.encode(statement.object, subject), graph}, true);
  }
  draft.apply(changes.take());
}

}  // namespace asterism
