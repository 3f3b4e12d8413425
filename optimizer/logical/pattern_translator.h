#pragma once

#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/logical/rdfs_schema.h"

namespace asterism {

/// Where patterns are matched. With a schema, they also match what it entails.
struct MatchedGraph {
  ActiveGraph graph;
  const RdfsSchema* schema = nullptr;
};

/// Translates the algebra's patterns and expressions into logical plans, against one dataset.
class PatternTranslator {
 public:
  PatternTranslator(QueryVocabulary& vocabulary, const std::optional<Dataset>& dataset, bool union_default_graph,
                    SchemaSource* schemas);

  /// The graph of a pattern outside any GRAPH.
  MatchedGraph default_graph() const { return {default_graph_, schema_of(default_graph_)}; }

  LogicalRef translate(const algebra::Select& form);

 private:
  LogicalRef pattern(const algebra::Pattern& pattern);
  LogicalRef translate(const algebra::Basic& form);
  LogicalRef translate(const algebra::Join& form);
  LogicalRef translate(const algebra::Union& form);
  LogicalRef translate(const algebra::LeftJoin& form);
  LogicalRef translate(const algebra::Minus& form);
  LogicalRef translate(const algebra::Filter& form);
  LogicalRef translate(const algebra::Extend& form);
  LogicalRef translate(const algebra::Values& form);
  LogicalRef translate(const algebra::Graph& form);
  LogicalRef translate(const algebra::Group& form);
  LogicalRef translate(const algebra::Service& form);
  LogicalRef translate(const algebra::ShortestPaths& form);
  Expr expression(const algebra::Expression& expression);

  LogicalRef extend(LogicalRef input, Variable variable, const algebra::Expression& value);
  LogicalRef inside(ActiveGraph graph, const algebra::Pattern& input);
  LogicalRef in_named_graph(TermId name, const algebra::Pattern& input);
  LogicalRef in_each_named_graph(Variable name, const algebra::Pattern& input);
  /// Nothing if the pattern cannot run in all graphs of the scope at once.
  std::optional<LogicalRef> in_all_at_once(const GraphScope& scope, Variable name, const algebra::Pattern& input);
  /// Null without entailment. Graphs that are matched at once have no schema of their own.
  const RdfsSchema* schema_of(const ActiveGraph& graph) const;
  /// Repeats the rows for each graph, if the active graph is a variable that they do not bind.
  LogicalRef with_graph_names(const LogicalRef& input);
  /// Binds those of the variables that are parameters, where their values must show in the rows. Where the input
  /// binds one already, only the rows that agree with the parameter remain.
  LogicalRef with_parameters(LogicalRef input, const std::vector<Variable>& variables);
  LogicalRef pattern_with_parameters(const algebra::Pattern& input);
  std::span<const TermId> named_graphs() const { return vocabulary_.named_graphs(named_scope_); }

  QueryVocabulary& vocabulary_;
  SchemaSource* schemas_;
  ActiveGraph default_graph_;
  GraphScope named_scope_{std::nullopt, true};
  ActiveGraph graph_;
  /// Set by a pattern that cannot run in all graphs at once: a slice, or a group without keys.
  bool needs_graphs_one_by_one_ = false;
  /// The variable that stands for the solution in BNODE(string), shared by consecutive assignments.
  std::optional<Variable> solution_;
  uint64_t expanded_graphs_ = 0;
};

}  // namespace asterism
