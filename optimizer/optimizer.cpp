#include "optimizer/optimizer.h"

#include "optimizer/logical/query_forms.h"
#include "optimizer/search/planner.h"

namespace asterism {
namespace {

ResultHeader header_of(const Query& query) {
  ResultHeader header;
  for (const Prefix& prefix : query.prefixes) header.prefixes.emplace_back(prefix.name, prefix.iri);
  if (query.form == QueryForm::ask) return {ResultKind::boolean, {}, header.prefixes};
  if (query.form != QueryForm::select) return {ResultKind::graph, {"subject", "predicate", "object"}, header.prefixes};
  for (const Variable column : query.select.projection) {
    header.columns.push_back(query.variable_names[static_cast<size_t>(column)]);
  }
  return header;
}

}  // namespace

QueryPlan optimize(Query query, const Store& store, bool union_default_graph, const PlanOptions& options,
                   const StopSignal& stop) {
  QueryVocabulary vocabulary(store, query.variable_names);
  const LogicalQuery logical = translate_query(query, union_default_graph, vocabulary);
  PlanRef root = Planner(vocabulary, options, stop).alone(logical.root);
  // Writing the result is work too, which all threads should share.
  if (!root->sorted && starves_threads(*root)) root = among_threads(root);
  ResultHeader header = header_of(query);
  std::vector<Term> absent(vocabulary.absent().begin(), vocabulary.absent().end());
  return {std::move(root), logical.columns, std::move(header), std::move(query), std::move(absent)};
}

}  // namespace asterism
