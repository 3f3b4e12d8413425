#include "optimizer/search/index_order.h"

#include "optimizer/logical/closure_index.h"
#include "optimizer/search/join_filter.h"

namespace asterism {
namespace {

/// The conjunction that the pattern's rows come from, before OPTIONAL, MINUS, BIND and filters.
const logical::Conjunction* leading_conjunction(const Logical& pattern) {
  if (const auto* form = std::get_if<logical::Optional>(&pattern.form)) return leading_conjunction(*form->left);
  if (const auto* form = std::get_if<logical::Minus>(&pattern.form)) return leading_conjunction(*form->left);
  if (const auto* form = std::get_if<logical::Extend>(&pattern.form)) return leading_conjunction(*form->input);
  const auto* form = std::get_if<logical::Conjunction>(&pattern.form);
  return form != nullptr && form->only_filters() ? leading_conjunction(*form->parts.front()) : form;
}

const logical::Conjunction* single_triple(const Logical& pattern) {
  const auto* form = std::get_if<logical::Conjunction>(&pattern.form);
  return form != nullptr && form->triples.size() == 1 && form->closures.empty() && form->parts.empty() ? form : nullptr;
}

std::vector<Expr> filters_on(const logical::Conjunction& form, Variable variable) {
  std::vector<Expr> filters;
  std::ranges::copy_if(form.filters, std::back_inserter(filters), [&](const Expr& filter) {
    return mentioned_variables(filter) == VariableSet{variable} && is_deterministic(filter) && !has_exists(filter) &&
           !std::holds_alternative<expr::NodeGuard>(filter.form);
  });
  return filters;
}

/// The triple's keys that pass the conjunction's filters on them.
Planned filtered_keys(Planner& planner, const logical::Conjunction& form, const Box<TriplePattern>& triple,
                      KeyChoice choice) {
  std::vector<Relation> relations{Relation::of(planner.estimator.estimate(triple))};
  const std::vector<JoinFilter> filters = join_filters(filters_on(form, choice.variable), relations, planner);
  const Relation& relation = relations.front();
  if (!relation.ranges.empty()) choice.range = &relation.ranges.front();
  Planned keys = planner.builder.key_scan(std::get<TripleEstimate>(relation.form), choice);
  for (const JoinFilter& filter : filters) {
    if (choice.range == nullptr || !is_same_expression(filter.condition, *choice.range->seek.condition))
      keys = planner.builder.filter(keys, filter.condition);
  }
  return keys;
}

bool has_ordered_ids(const TriplePattern& pattern, Variable variable, Facts& facts) {
  const std::optional<End> end = pattern.end_of(variable);
  if (!end) return facts.has_no_late_ids();
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  return facts.has_no_late_ids(property, *end) &&
         (end == End::subject || facts.prove(fact::TimesInOrder{property != nullptr ? property->id : TermId::none}));
}

/// Whether rows in the permutation's order are in that of the keys.
bool sorts_by(const TriplePattern& pattern, Permutation permutation, std::span<const SortKey> order, Facts& facts) {
  for (const Position position : positions_of(permutation)) {
    if (position == Position::graph) return order.empty();
    const Variable* variable = variable_of(slot_at(pattern, position));
    if (variable == nullptr || order.empty()) continue;
    if (order.front().descending || order.front().variable != *variable) return false;
    if (!has_ordered_ids(pattern, *variable, facts)) return false;
    order = order.subspan(1);
    // Two spellings of one value tie, so the next key would have to decide between their rows.
    const auto* property = std::get_if<Constant>(&pattern.predicate);
    const bool may_tie = position == Position::object && !order.empty();
    if (may_tie && (property == nullptr || !facts.prove(fact::NoSpelledObjects{property->id}))) return false;
  }
  return false;
}

/// Of the tables that a side input builds before its first row.
double building_cost(const Plan& side) {
  double cost = 0;
  for (const PlanRef& input : side.inputs)
    cost += input->correlated ? building_cost(*input) : 2 * input->cost + 10 * input->rows;
  return cost;
}

}  // namespace

Planned distinct_keys(Planner& planner, const Logical& pattern, Variable variable, std::optional<Variable> count) {
  const logical::Conjunction* form = single_triple(pattern);
  if (form == nullptr || filters_on(*form, variable).size() != form->filters.size()) return NoPlan::does_not_apply;
  const TriplePattern& triple = *form->triples.front();
  const bool has_free_ends = variable_of(triple.subject) != nullptr && variable_of(triple.object) != nullptr;
  if (!triple.end_of(variable) || !has_free_ends || triple.repeats_a_variable() || !triple.reads_every_graph())
    return NoPlan::does_not_apply;
  // A triple has a row for each graph that it is in.
  if (count && !ignores_graphs(triple, planner.facts)) return NoPlan::does_not_apply;
  return filtered_keys(planner, *form, form->triples.front(), {variable, count});
}

Planned scan_in_order(Planner& planner, const Logical& pattern, const std::vector<SortKey>& order) {
  const logical::Conjunction* form = single_triple(pattern);
  if (form == nullptr || !form->filters.empty() || planner.builder.distributed()) return NoPlan::does_not_apply;
  const TripleEstimate triple = planner.estimator.estimate(form->triples.front());
  std::vector<Planned> scans;
  for (const Permutation permutation :
       {Permutation::pso, Permutation::pos, Permutation::spo, Permutation::sop, Permutation::osp, Permutation::ops}) {
    if (sorts_by(*triple.pattern, permutation, order, planner.facts))
      scans.push_back(planner.builder.scan(triple, {permutation}));
  }
  return cheapest(scans).then([](const PlanRef& scan) { return kept_in_order(scan, scan->cost); });
}

Planned key_by_key(Planner& planner, const LogicalRef& pattern, SortKey key, double wanted, const Need& need) {
  const logical::Conjunction* form = leading_conjunction(*pattern);
  if (form == nullptr) return NoPlan::does_not_apply;
  std::vector<Planned> sources;
  for (const Box<TriplePattern>& triple : form->triples) {
    if (triple->end_of(key.variable) && has_ordered_ids(*triple, key.variable, planner.facts))
      sources.push_back(
          filtered_keys(planner, *form, triple, {.variable = key.variable, .descending = key.descending}));
  }
  // The keys are distinct and have every value that the pattern gives its variable, so joining them changes nothing.
  return cheapest(sources).then([&](const PlanRef& keys) -> Planned {
    const Planned body = planner.push(PlanBuilder::outer(keys), pattern, {{need.variables, false, wanted}});
    return planner.builder.apply(keys, body, {JoinKind::inner}).then([&](const PlanRef& rows) {
      // The margin is for rows that are rarer than estimated, and for running on one thread.
      constexpr double margin = 20;
      const double all_rows = std::max(1.0, planner.alone(pattern, need)->rows);
      const double share = std::min(2.0, margin * wanted / all_rows + 2 / std::max(1.0, keys->rows));
      return with_rows(kept_in_order(rows, building_cost(*body) + rows->cost * share), all_rows * std::min(1.0, share));
    });
  });
}

}  // namespace asterism
