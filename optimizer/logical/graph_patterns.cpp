// The part of PatternTranslator that is about GRAPH.
#include <algorithm>
#include <utility>

#include "frontend/error.h"
#include "frontend/sparql/variables.h"
#include "optimizer/logical/building.h"
#include "optimizer/logical/pattern_translator.h"

namespace asterism {

LogicalRef PatternTranslator::translate(const algebra::Graph& form) {
  const Slot name = vocabulary_.name(form.name);
  if (const Variable* variable = variable_of(name)) return in_each_named_graph(*variable, *form.input);
  const TermId id = std::get<Constant>(name).id;
  return std::ranges::binary_search(named_graphs(), id) ? in_named_graph(id, *form.input) : no_rows();
}

LogicalRef PatternTranslator::inside(ActiveGraph graph, const algebra::Pattern& input) {
  std::swap(graph_, graph);
  LogicalRef result = pattern(input);
  graph_ = std::move(graph);
  return result;
}

LogicalRef PatternTranslator::in_named_graph(TermId name, const algebra::Pattern& input) {
  return inside({GraphScope{std::vector{name}}}, input);
}

std::optional<LogicalRef> PatternTranslator::in_all_at_once(const GraphScope& scope, Variable name,
                                                            const algebra::Pattern& input) {
  if (vocabulary_.named_graphs(scope).empty()) return no_rows();
  // The name is not bound inside the pattern, so if the pattern uses it a hidden variable carries the graph there.
  const Variable carrier = VariableSet(mentioned_variables(input)).has(name) ? vocabulary_.hidden("graph") : name;
  const bool outer_need = std::exchange(needs_graphs_one_by_one_, false);
  const LogicalRef rows = inside({scope, carrier}, input);
  if (std::exchange(needs_graphs_one_by_one_, outer_need)) return std::nullopt;
  return carrier == name ? rows : with_value(rows, name, carrier);
}

LogicalRef PatternTranslator::in_each_named_graph(Variable name, const algebra::Pattern& input) {
  constexpr uint64_t max_expanded_graphs = 2000;
  std::vector<TermId> one_by_one;
  if (schemas_ != nullptr)
    std::ranges::set_intersection(named_graphs(), schemas_->graphs_with_a_schema(), std::back_inserter(one_by_one));
  GraphScope others = named_scope_;
  if (!one_by_one.empty())
    std::ranges::set_difference(named_graphs(), one_by_one, std::back_inserter(others.graphs.emplace()));

  std::vector<LogicalRef> branches;
  if (const std::optional<LogicalRef> at_once = in_all_at_once(others, name, input)) {
    branches.push_back(*at_once);
  } else {
    one_by_one.assign(named_graphs().begin(), named_graphs().end());
  }
  expanded_graphs_ += one_by_one.size();
  if (expanded_graphs_ > max_expanded_graphs) {
    throw Error(ErrorKind::limit,
                std::string(branches.empty() ? "a subquery with LIMIT, OFFSET or an aggregate without GROUP BY"
                                             : "entailment from a graph's own schema") +
                    " runs inside GRAPH ?variable for at most 2000 graphs; choose fewer with FROM NAMED");
  }
  for (const TermId graph : one_by_one)
    branches.push_back(with_value(in_named_graph(graph, input), name, vocabulary_.constant(graph)));
  return union_of(std::move(branches));
}

const RdfsSchema* PatternTranslator::schema_of(const ActiveGraph& graph) const {
  static const RdfsSchema empty;
  if (schemas_ == nullptr) return nullptr;
  return graph.scope.separately ? &empty : &schemas_->schema_of(graph.scope);
}

LogicalRef PatternTranslator::with_graph_names(const LogicalRef& input) {
  if (!graph_.variable || input->certain.has(*graph_.variable)) return input;
  return make_logical(logical::Conjunction{.parts = {vocabulary_.graph_names(graph_), input}});
}

}  // namespace asterism
