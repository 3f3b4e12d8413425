#include "optimizer/logical/query_vocabulary.h"

#include "frontend/error.h"
#include "frontend/vocabulary.h"

namespace asterism {
namespace {

/// Further constants are part of the shape. A longer list seldom comes again with the same length.
constexpr size_t most_arguments = 1024;

/// The term as the store and the functions expect it, whoever built it.
Term normalized(const Term& term) {
  if (term.kind != TermKind::literal) return {term.kind, term.text, {}, {}};
  return term.language.empty() ? Term::literal(term.text, term.datatype) : Term::tagged(term.text, term.language);
}

}  // namespace

QueryVocabulary::QueryVocabulary(const Store& store, std::vector<std::string> variable_names,
                                 const Parameters& parameters)
    : store_(store), variable_names_(std::move(variable_names)) {
  for (const auto& [name, term] : parameters) {
    const size_t before = parameters_.size();
    // A subquery's own variables have the names of others.
    for (uint32_t number = 0; number < variable_names_.size(); ++number) {
      const Variable variable{number};
      if (name_of(variable) != name || is_hidden(variable)) continue;
      if (!parameters_.emplace(variable, normalized(term)).second) {
        throw Error(ErrorKind::usage, "the parameter ?" + name + " is given twice");
      }
    }
    if (parameters_.size() == before) throw Error(ErrorKind::usage, "the query has no variable ?" + name);
  }
}

Variable QueryVocabulary::hidden(std::string_view role) {
  variable_names_.push_back("_:" + std::string(role) + std::to_string(variable_names_.size()));
  return static_cast<Variable>(variable_names_.size() - 1);
}

const Term* QueryVocabulary::parameter(Variable variable) const {
  const auto found = parameters_.find(variable);
  return found != parameters_.end() ? &found->second : nullptr;
}

Constant QueryVocabulary::constant(const Term& term) const {
  return {term, store_.dictionary().find(term.view()).value_or(TermId::none)};
}

Constant QueryVocabulary::constant(TermId id) const {
  std::string scratch;
  return {Term::copy_of(store_.dictionary().decode(id, scratch)), id};
}

Constant QueryVocabulary::argument(const Term& term) {
  if (const auto found = argument_numbers_.find(term.view()); found != argument_numbers_.end()) {
    return arguments_[found->second];
  }
  Constant added = constant(term);
  // A boolean switches parts of a query on and off, which the plan should know.
  if (term.datatype == vocabulary::xsd_boolean || arguments_.size() == most_arguments) return added;
  added.argument = arguments_.size();
  argument_numbers_.emplace(added.term->view(), *added.argument);
  return arguments_.emplace_back(std::move(added));
}

const Term* QueryVocabulary::term_of(const Node& node) const {
  const auto* variable = std::get_if<Variable>(&node);
  return variable != nullptr ? parameter(*variable) : &std::get<Term>(node);
}

Slot QueryVocabulary::value(const Node& node) {
  const Term* term = term_of(node);
  return term != nullptr ? Slot(argument(*term)) : Slot(std::get<Variable>(node));
}

Slot QueryVocabulary::name(const Node& node) {
  const Term* term = term_of(node);
  if (term == nullptr) return std::get<Variable>(node);
  const Constant named = constant(*term);
  facts_.note_property(named.id);
  return noting_absence(named);
}

Slot QueryVocabulary::noting_absence(Slot slot) {
  const auto* found = std::get_if<Constant>(&slot);
  if (found == nullptr || found->id != TermId::none) return slot;
  absent_.insert(*found->term);
  // The plan will name the term by its missing id.
  if (!found->argument) facts_.is_absent(*found);
  return slot;
}

std::span<const TermId> QueryVocabulary::named_graphs(const GraphScope& scope) {
  return scope.graphs ? std::span<const TermId>(*scope.graphs) : facts_.named_graphs();
}

LogicalRef QueryVocabulary::graph_names(const ActiveGraph& graph) {
  const std::span<const TermId> names = named_graphs(graph.scope);
  ConstantRows rows{{*graph.variable}, names.size()};
  for (const TermId name : names) rows.cells.emplace_back(constant(name));
  return make_logical(logical::Table{std::move(rows)});
}

}  // namespace asterism
