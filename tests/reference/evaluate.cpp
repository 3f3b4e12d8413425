#include "tests/reference/evaluate.h"

#include <algorithm>

#include "frontend/sparql/variables.h"
#include "tests/reference/evaluation.h"

namespace asterism::reference {
namespace {

/// Fills in the named graphs, and returns the default graph.
TripleSet choose_dataset(const std::vector<Quad>& quads, bool union_default_graph, Evaluation& run) {
  const std::optional<Dataset>& chosen = run.query.dataset;
  TripleSet default_graph;
  for (const Quad& quad : quads) {
    const auto is_among = [&](const std::vector<std::string>& names) {
      return std::ranges::any_of(names, [&](const std::string& name) { return quad.graph == Term::iri(name); });
    };
    const std::array triple{quad.subject, quad.predicate, quad.object};
    if (chosen ? is_among(chosen->default_graphs) : !quad.graph || union_default_graph) default_graph.insert(triple);
    if (chosen && !chosen->keeps_named_graphs ? is_among(chosen->named_graphs) : quad.graph.has_value())
      run.named_graphs[*quad.graph].insert(triple);
  }
  return default_graph;
}

Answer solutions_answer(const Query& query, const Ranked& result) {
  Answer answer;
  for (const Variable variable : query.select.projection) answer.columns.push_back(variable_name(variable, query));
  for (const Solution& solution : result.solutions) {
    TermRow& row = answer.rows.emplace_back();
    for (const Variable variable : query.select.projection) row.push_back(value_of(variable, solution));
  }
  if (!query.select.order.empty()) answer.ranks = result.ranks;
  return answer;
}

TermRows construct(const Query& query, const Solutions& solutions) {
  TermRows triples;
  for (size_t i = 0; i < solutions.size(); ++i) {
    const auto instantiate = [&](const Node& node) -> std::optional<Term> {
      const Term* const term = std::get_if<Term>(&node);
      if (term == nullptr || term->kind != TermKind::blank) return value_of(node, solutions[i]);
      return Term::blank("constructed." + std::to_string(i) + "." + term->text);
    };
    for (const algebra::Triple& pattern : query.construct_template) {
      const TermRow row{instantiate(pattern.subject), instantiate(pattern.predicate), instantiate(pattern.object)};
      const bool bound = row[0] && row[1] && row[2];
      if (bound && row[0]->kind != TermKind::literal && row[1]->kind == TermKind::iri) triples.push_back(row);
    }
  }
  return distinct_rows(std::move(triples));
}

TermRows describe(const Query& query, const Solutions& solutions, const TripleSet& graph) {
  std::set<std::optional<Term>> described;
  for (const Node& node : query.described) {
    described.insert(value_of(node, {}));
    for (const Solution& solution : solutions) described.insert(value_of(node, solution));
  }
  TermRows triples;
  for (const auto& [subject, predicate, object] : graph) {
    if (described.contains(subject)) triples.push_back({subject, predicate, object});
  }
  return triples;
}

Answer answer_in_form(const Query& query, const Ranked& result, const TripleSet& graph) {
  switch (query.form) {
    case QueryForm::ask: return {.kind = ResultKind::boolean, .rows = TermRows(result.solutions.empty() ? 0 : 1)};
    case QueryForm::construct: return {.kind = ResultKind::graph, .rows = construct(query, result.solutions)};
    case QueryForm::describe: return {.kind = ResultKind::graph, .rows = describe(query, result.solutions, graph)};
    case QueryForm::select: break;
  }
  return solutions_answer(query, result);
}

}  // namespace

std::vector<Quad> read_quads(const std::vector<RdfSource>& sources, const ReadOptions& options) {
  std::vector<Quad> quads;
  for (const TermRow& row : read_statements(sources, options)) {
    quads.push_back({*row[0], *row[1], *row[2], row.size() == 4 ? row[3] : std::nullopt});
  }
  return quads;
}

Answer evaluate(const Query& query, const std::vector<Quad>& quads, const EvaluationOptions& options) {
  Evaluation run{.query = query, .work_left = options.max_work};
  TripleSet default_graph = choose_dataset(quads, options.union_default_graph, run);
  if (options.entails_rdfs) {
    default_graph = with_rdfs_entailments(default_graph);
    for (auto& [name, triples] : run.named_graphs) triples = with_rdfs_entailments(triples);
  }
  Answer answer = answer_in_form(query, evaluate_select(query.select, {run, default_graph, {}}), default_graph);
  answer.ambiguity = run.ambiguity;
  return answer;
}

}  // namespace asterism::reference
