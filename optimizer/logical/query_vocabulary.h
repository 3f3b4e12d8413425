#pragma once

#include <set>
#include <string>
#include <vector>

#include "index/store/store.h"
#include "optimizer/logical/logical.h"

namespace asterism {

/// The terms and variables of one query, in relation to one store.
class QueryVocabulary {
 public:
  QueryVocabulary(const Store& store, std::vector<std::string>& variable_names)
      : store_(store), variable_names_(variable_names) {}

  const Store& store() const { return store_; }
  Variable hidden(std::string_view role) { return add_hidden_variable(variable_names_, role); }
  bool is_hidden(Variable variable) const { return variable_names_[static_cast<size_t>(variable)].starts_with("_:"); }

  Constant constant(const Term& term) const {
    return {term, store_.dictionary().find(term.view()).value_or(TermId::none)};
  }
  Constant constant(TermId id) const {
    std::string scratch;
    return {Term::copy_of(store_.dictionary().decode(id, scratch)), id};
  }

  /// A position of a pattern, whose absence from the data is worth pointing out.
  Slot slot(const Node& node) {
    if (const auto* variable = std::get_if<Variable>(&node)) return *variable;
    Constant found = constant(std::get<Term>(node));
    if (found.id == TermId::none) absent_.insert(*found.term);
    return found;
  }

  /// The named graphs that a scope of separate graphs covers.
  std::span<const TermId> named_graphs(const GraphScope& scope) const {
    return scope.graphs ? std::span<const TermId>(*scope.graphs) : store_.named_graphs();
  }
  /// One row for each graph that the graph's variable stands for.
  LogicalRef graph_names(const ActiveGraph& graph) const {
    ConstantRows rows{{*graph.variable}, named_graphs(graph.scope).size()};
    for (const TermId name : named_graphs(graph.scope)) rows.cells.emplace_back(constant(name));
    return make_logical(logical::Table{std::move(rows)});
  }

  const std::set<Term>& absent() const { return absent_; }

 private:
  const Store& store_;
  std::vector<std::string>& variable_names_;
  std::set<Term> absent_;
};

}  // namespace asterism
