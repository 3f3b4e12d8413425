#pragma once

#include <map>
#include <set>

#include "optimizer/facts/facts.h"
#include "optimizer/logical/logical.h"
#include "optimizer/parameters.h"

namespace asterism {

/// Something that entailment has added to a pattern, for `explain`.
struct EntailmentNote {
  Slot subject;
  std::variant<Slot, algebra::Path> predicate;
  Slot object;
  std::string addition;
  std::vector<Term> properties;  ///< They complete the phrase.
};

/// The terms and variables of one query, in relation to one store.
class QueryVocabulary {
 public:
  /// Throws if a parameter is given twice, or names no variable.
  QueryVocabulary(const Store& store, std::vector<std::string> variable_names, const Parameters& parameters);
  QueryVocabulary(const QueryVocabulary&) = delete;
  QueryVocabulary& operator=(const QueryVocabulary&) = delete;

  const Store& store() const { return store_; }
  Facts& facts() { return facts_; }
  const Arguments& arguments() const { return arguments_; }

  const std::vector<std::string>& variable_names() const { return variable_names_; }
  const std::string& name_of(Variable variable) const { return variable_names_[static_cast<size_t>(variable)]; }
  /// Adds a variable that no query can name.
  Variable hidden(std::string_view role);
  bool is_hidden(Variable variable) const { return name_of(variable).starts_with("_:"); }

  bool has_parameters() const { return !parameters_.empty(); }
  /// Null unless a parameter takes the variable's place.
  const Term* parameter(Variable variable) const;

  /// A constant that is part of the query's shape.
  Constant constant(const Term& term) const;
  Constant constant(TermId id) const;
  /// A constant that other queries of this shape may replace.
  Constant argument(const Term& term);

  /// A variable, or an argument.
  Slot value(const Node& node);
  /// The same as the subject or object of a pattern, where its absence from the data is worth pointing out.
  Slot end(const Node& node) { return noting_absence(value(node)); }
  /// A property or a graph. It decides which arrays are read, and so is part of the shape.
  Slot name(const Node& node);

  /// The named graphs that a scope of separate graphs covers.
  std::span<const TermId> named_graphs(const GraphScope& scope);
  /// One row for each graph that the graph's variable stands for.
  LogicalRef graph_names(const ActiveGraph& graph);

  const std::set<Term>& absent() const { return absent_; }
  void note_entailment(EntailmentNote note) { entailments_.push_back(std::move(note)); }
  const std::vector<EntailmentNote>& entailments() const { return entailments_; }

 private:
  const Term* term_of(const Node& node) const;
  Slot noting_absence(Slot slot);

  const Store& store_;
  std::vector<std::string> variable_names_;
  std::map<Variable, Term> parameters_;
  Arguments arguments_;
  std::map<TermView, uint32_t> argument_numbers_;  ///< The keys point into the arguments.
  Facts facts_{store_, arguments_};
  std::set<Term> absent_;
  std::vector<EntailmentNote> entailments_;
};

}  // namespace asterism
