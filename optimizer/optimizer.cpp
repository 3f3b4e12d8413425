#include "optimizer/optimizer.h"

#include "optimizer/logical/closure_index.h"
#include "optimizer/rewrites/passes.h"
#include "optimizer/search/planner.h"

namespace asterism {
namespace {

void note_indexes(const Plan& node, const Store& store, std::set<const Plan*>& seen, QueryPlan& plan) {
  if (!seen.insert(&node).second) return;
  for (const PlanRef& input : node.inputs) note_indexes(*input, store, seen, plan);
  const auto* reach = std::get_if<op::Reach>(&node.op);
  if (reach == nullptr) return;
  const Closure& closure = *reach->closure;
  if (closure.index && is_path_index(closure.index->property)) plan.path_indexes.push_back(closure.index->property);
  if (closure.index) {
    const ClosureGraph graph = graph_of(closure, store.dictionary());
    plan.indexed_closures.push_back({graph, graph.key()});
  }
  if (closure.unindexed)
    plan.wishes.push_back({*closure.unindexed, closure.unindexed->key(), reach->searched_share, reach->vertices});
}

}  // namespace

ResultHeader header_of(const Query& query) {
  ResultHeader header;
  for (const Prefix& prefix : query.prefixes) header.prefixes.emplace_back(prefix.name, prefix.iri);
  if (query.form == QueryForm::ask) return {ResultKind::boolean, {}, header.prefixes};
  if (query.form != QueryForm::select)
    return {ResultKind::graph,
            {"subject", "predicate", "object"},
            header.prefixes,
            DrawnColumns{.start = 0, .end = 2, .property = 1}};
  for (const Variable column : query.select.projection) {
    header.columns.push_back(query.variable_names[static_cast<size_t>(column)]);
  }
  return header;
}

QueryPlan optimize(const LogicalQuery& logical, const Query& query, QueryVocabulary& vocabulary,
                   const PlanOptions& options, const StopSignal& stop) {
  PlanRef root = Planner(vocabulary, options, stop).alone(rewrite_plan(logical.root, vocabulary, stop), {});
  // Writing the result is work too, which all threads should share.
  if (!root->sorted && starves_threads(*root)) root = among_threads(root);

  const Query names{
      .select = {algebra::Pattern{}}, .variable_names = vocabulary.variable_names(), .prefixes = query.prefixes};
  QueryPlan plan{
      root, logical.columns, names, {vocabulary.absent().begin(), vocabulary.absent().end()}, vocabulary.entailments()};
  std::set<const Plan*> seen;
  note_indexes(*root, vocabulary.store(), seen, plan);
  return plan;
}

}  // namespace asterism
