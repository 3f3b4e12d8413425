#include "tests/reference/apply_update.h"

#include <algorithm>

namespace asterism::reference {
namespace {

std::optional<Term> graph_named(const std::string& iri) {
  return iri.empty() ? std::nullopt : std::optional(Term::iri(iri));
}

/// Each returns whether the operation has succeeded.
struct NaiveOperation {
  GraphStore& store;
  std::set<std::string>& named_before;  ///< By CREATE, CLEAR or DROP.

  bool has_graph(const std::string& iri) const {
    return std::ranges::any_of(store.quads, [&](const Quad& quad) { return quad.graph == graph_named(iri); });
  }

  void instantiate(const std::vector<update::Template>& templates, const std::vector<Variable>& columns,
                   const TermRow& solution, std::vector<Quad>& out) const {
    const auto term_of = [&](const Node& node) -> std::optional<Term> {
      if (const auto* variable = std::get_if<Variable>(&node))
        return solution.at(std::ranges::find(columns, *variable) - columns.begin());
      const Term& term = std::get<Term>(node);
      return term.kind == TermKind::blank ? Term::blank("new." + std::to_string(store.solutions) + term.text) : term;
    };
    for (const update::Template& part : templates) {
      const std::optional<Term> graph = part.graph ? term_of(*part.graph) : std::nullopt;
      if (part.graph && (!graph || graph->kind == TermKind::literal)) continue;
      for (const algebra::Triple& triple : part.triples) {
        const auto subject = term_of(triple.subject), predicate = term_of(triple.predicate);
        const auto object = term_of(triple.object);
        if (subject && predicate && object && subject->kind != TermKind::literal && predicate->kind == TermKind::iri)
          out.push_back({*subject, *predicate, *object, graph});
      }
    }
  }

  bool operator()(const update::Modify& modify) const {
    Answer solutions{.rows = TermRows(1)};
    if (modify.where)
      solutions = evaluate(*modify.where, {store.quads.begin(), store.quads.end()}, {.max_work = 50'000});
    if (!solutions.ambiguity.empty()) throw OutOfReach(solutions.ambiguity);
    const std::vector<Variable> columns = modify.where ? modify.where->select.projection : std::vector<Variable>();
    std::vector<Quad> deleted, inserted;
    for (const TermRow& solution : solutions.rows) {
      ++store.solutions;
      instantiate(modify.deleted, columns, solution, deleted);
      instantiate(modify.inserted, columns, solution, inserted);
    }
    for (const Quad& quad : deleted) store.quads.erase(quad);
    store.quads.insert(inserted.begin(), inserted.end());
    return true;
  }

  bool operator()(const update::Load& /*load*/) const { return false; }
  bool operator()(const update::Create& create) const {
    if (has_graph(create.graph)) return false;
    named_before.insert(create.graph);
    return true;
  }

  bool operator()(const update::Clear& clear) const {
    named_before.insert(clear.graph);
    return empty(clear);
  }

  bool empty(const update::Clear& clear) const {
    using enum update::Clear::Scope;
    std::erase_if(store.quads, [&](const Quad& quad) {
      return clear.scope == all || (clear.scope == one_graph ? quad.graph == graph_named(clear.graph) : !!quad.graph);
    });
    return true;
  }

  bool operator()(const update::Transfer& transfer) const {
    if (transfer.from == transfer.to) return true;
    if (!transfer.from.empty() && !has_graph(transfer.from) && !named_before.contains(transfer.from)) return false;
    if (transfer.replaces) empty({.graph = transfer.to});
    for (const Quad& quad : std::set(store.quads)) {
      if (quad.graph == graph_named(transfer.from))
        store.quads.insert({quad.subject, quad.predicate, quad.object, graph_named(transfer.to)});
    }
    if (transfer.drops_source) empty({.graph = transfer.from});
    return true;
  }
};

}  // namespace

bool GraphStore::apply(const Update& update) {
  GraphStore changed = *this;
  std::set<std::string> named_before;
  for (const update::Operation& operation : update.operations) {
    if (!std::visit(NaiveOperation{changed, named_before}, operation.form) && !operation.is_silent) return false;
  }
  *this = std::move(changed);
  return true;
}

TermRows GraphStore::rows() const {
  TermRows rows;
  for (const Quad& quad : quads) {
    rows.push_back({quad.subject, quad.predicate, quad.object});
    if (quad.graph) rows.back().push_back(quad.graph);
  }
  return rows;
}

}  // namespace asterism::reference
