#include <algorithm>
#include <utility>

#include "frontend/vocabulary.h"
#include "optimizer/search/planner.h"

// Turns a conjunction into the relations and filters of a query graph.
namespace asterism {
namespace {

/// Rows that leave the variable unbound are often none, and otherwise cost any plan about as much. Planning for next
/// to none keeps their branch from building anything ahead.
constexpr double presumed_unbound_rows = 1e-9;

VariableSet matched_variables(const logical::Conjunction& form) {
  VariableSet variables;
  for (const auto& triple : form.triples) variables |= triple->variables();
  for (const auto& closure : form.closures) variables |= closure->variables();
  return variables;
}

bool is_plainly_empty(const logical::Conjunction& form) {
  const auto is_absent = [](const Slot& slot) {
    return variable_of(slot) == nullptr && std::get<Constant>(slot).id == TermId::none;
  };
  const auto has_absent = [&](const Box<TriplePattern>& triple) {
    return is_absent(triple->subject) || is_absent(triple->predicate) || is_absent(triple->object);
  };
  const auto is_false = [](const Expr& filter) {
    const auto* constant = std::get_if<Constant>(&filter.form);
    return constant != nullptr && *constant->term == Term::literal("false", vocabulary::xsd_boolean);
  };
  return std::ranges::any_of(form.triples, has_absent) || std::ranges::any_of(form.filters, is_false);
}

}  // namespace

Relation Planner::relation_of(const Box<Closure>& closure) {
  auto found = closures_.find(closure.get());
  if (found == closures_.end()) {
    Closure used = *closure;
    if (options_.reach == PlanOptions::Reach::search) used.index.reset();
    ClosureRelation relation{estimator_.estimate(used), vocabulary_.hidden("start"), vocabulary_.hidden("end")};
    found = closures_.emplace(closure.get(), std::pair(closure, std::move(relation))).first;
  }
  Relation relation = Relation::of(found->second.second);
  // A substituted end matches itself even if it is no node, so it cannot come from a scan of the nodes.
  const VariableSet ends =
      mentioned_variables(to_expression(closure->subject)) | mentioned_variables(to_expression(closure->object));
  if (closure->reflexive) relation.substituted = ends & substituted_;
  return relation;
}

Relation Planner::relation_of(const LogicalRef& part) {
  const VariableSet substituted = is_sealed(*part) ? VariableSet{} : substituted_in(*part);
  const auto pushed = [this, part, required = !substituted.empty()](const PlanRef& rows) {
    return required ? join(rows, part) : may_explore() ? push(rows, part) : nullptr;
  };
  Relation relation = Relation::of(PlannedRelation{alone(part), pushed}, estimator_);
  relation.substituted = substituted;
  return relation;
}

PlanRef Planner::join_relations(const PlanRef& seed, const logical::Conjunction& form) {
  for (const Expr& filter : form.filters) need_.variables |= mentioned_variables(filter);
  const Need own_need = need_;
  need_.variables |= matched_variables(form);
  for (const LogicalRef& part : form.parts) need_.variables |= part->variables;
  if (seed) need_.variables |= seed->variables;
  if (seed || form.triples.size() + form.closures.size() + form.parts.size() > 1) need_.first_rows.reset();

  std::vector<Relation> relations;
  if (seed) relations.push_back(Relation::of(PlannedRelation{seed}, estimator_));
  for (const auto& triple : form.triples) relations.push_back(Relation::of(estimator_.estimate(triple)));
  for (const auto& closure : form.closures) relations.push_back(relation_of(closure));
  for (const LogicalRef& part : form.parts) relations.push_back(relation_of(part));
  if (relations.empty()) relations.push_back(Relation::of(PlannedRelation{builder_.unit()}, estimator_));

  std::vector<JoinFilter> early;
  std::vector<Expr> late;
  for (const Expr& filter : form.filters) {
    const auto* guard = std::get_if<expr::NodeGuard>(&filter.form);
    if (guard != nullptr && guard->ends.meets(substituted_)) continue;
    const Expr& condition = guard != nullptr ? *guard->test : filter;
    const VariableSet variables = mentioned_variables(condition);
    if (variables.empty() || has_exists(condition) || !is_deterministic(condition)) {
      late.push_back(condition);
    } else {
      early.push_back({condition, variables, equates_terms(condition, form)});
    }
  }
  PlanRef plan = JoinOrder({builder_, estimator_, sampler_, options_, stop_, plans_weighed_}, own_need)
                     .plan(std::move(relations), early, seed != nullptr);
  for (const JoinFilter& rest : early) plan = PlanBuilder::filter(plan, rest.condition);
  for (const Expr& condition : late) plan = filter(plan, condition);
  return plan;
}

bool Planner::equates_terms(const Expr& condition, const logical::Conjunction& form) const {
  const auto* test = std::get_if<expr::Call>(&condition.form);
  if (test == nullptr || (test->function != Function::equal && test->function != Function::same_term)) return false;
  const auto is_variable = [](const Expr& side) { return std::holds_alternative<Variable>(side.form); };
  const VariableSet sides = mentioned_variables(condition);
  if (!std::ranges::all_of(test->arguments, is_variable) || sides.size() != 2) return false;
  const auto is_side = [&](const Slot& slot) { return variable_of(slot) != nullptr && sides.has(*variable_of(slot)); };
  return test->function == Function::same_term ||
         std::ranges::any_of(form.triples, [&](const Box<TriplePattern>& triple) {
           const auto* property = std::get_if<Constant>(&triple->predicate);
           return is_side(triple->subject) || is_side(triple->predicate) ||
                  (is_side(triple->object) && property != nullptr && estimator_.has_no_spelled_objects(property->id));
         });
}

PlanRef Planner::split_by_binding(const PlanRef& seed, const logical::Conjunction& form) {
  const VariableSet matched = matched_variables(form) - (seed ? seed->certain : VariableSet{});
  if (seed && matched.meets(seed->variables)) {
    const Variable variable = (matched & seed->variables).list().front();
    const Expr is_bound = call(Function::bound, {{variable}});
    const Body bound = [&](const PlanRef& rows) {
      return plan(with_rows(PlanBuilder::filter(rows, is_bound), rows->rows), form);
    };
    const Body unbound = [&](const PlanRef& rows) {
      const PlanRef chosen = PlanBuilder::filter(rows, call(Function::logical_not, {is_bound}));
      return plan(
          with_rows(PlanBuilder::project(chosen, rows->variables - VariableSet{variable}), presumed_unbound_rows),
          form);
    };
    return branch(seed, {bound, unbound});
  }
  const auto part = std::ranges::find_if(
      form.parts, [&](const LogicalRef& other) { return matched.meets(other->variables - other->certain); });
  if (part == form.parts.end()) return nullptr;
  logical::Conjunction rest = form;
  rest.parts.erase(rest.parts.begin() + (part - form.parts.begin()));
  const Need need = std::exchange(need_, {});
  const PlanRef start = join(seed, *part);
  need_ = need;
  return start ? plan(start, rest) : nullptr;
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Conjunction& form) {
  if (!seed && is_plainly_empty(form)) return builder_.table(ConstantRows{make_logical(form)->variables.list()});
  const Need need = need_;
  PlanRef whole = join_relations(seed, form);
  need_ = need;
  return may_explore() ? cheapest({whole, split_by_binding(seed, form)}) : whole;
}

}  // namespace asterism
