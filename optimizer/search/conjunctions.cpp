// Turns a conjunction into the relations and filters of a query graph.
#include "optimizer/search/exists.h"
#include "optimizer/search/join_order.h"
#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

/// Rows that leave the variable unbound are often none, and otherwise cost any plan about as much. Planning for next
/// to none keeps their branch from building anything ahead.
constexpr double presumed_unbound_rows = 1e-9;

class ConjunctionPlanner {
 public:
  ConjunctionPlanner(Planner& planner, const logical::Conjunction& form, const Goal& goal)
      : planner_(planner), form_(form), goal_(goal) {
    for (const Expr& filter : form.filters) goal_.need.variables |= mentioned_variables(filter);
  }

  Planned plan(const Seed& seed) const {
    Planned whole = join_relations(seed);
    if (whole ? !planner_.effort.pays(whole->cost - (seed ? seed->cost : 0)) : !planner_.effort.has_budget())
      return whole;
    return cheapest({whole, split_by_binding(seed)});
  }

 private:
  Planned join_relations(const Seed& seed) const {
    std::vector<Relation> relations = relations_with(seed);
    std::vector<Expr> early;
    std::vector<Expr> late;
    for (const Expr& filter : form_.filters) {
      const auto* guard = std::get_if<expr::NodeGuard>(&filter.form);
      if (guard != nullptr && guard->ends.meets(goal_.substituted)) continue;
      const Expr& condition = guard != nullptr ? *guard->test : filter;
      const bool is_late =
          mentioned_variables(condition).empty() || has_exists(condition) || !is_deterministic(condition);
      (is_late ? late : early).push_back(condition);
    }
    for (const Expr& condition : early) require_bound(required_variables(condition), relations);
    std::vector<JoinFilter> filters = join_filters(early, relations, planner_);

    Planned plan = JoinOrder(planner_, goal_.need).plan(std::move(relations), filters, bool(seed));
    for (const JoinFilter& rest : filters) plan = planner_.builder.filter(plan, rest.condition, rest.selectivity);
    for (const Expr& condition : late) plan = filter_rows(planner_, plan, condition, goal_);
    return plan;
  }

  /// Where one relation alone can bind such a variable, its other rows go at once. The filter can then guide a join.
  void require_bound(const VariableSet& variables, std::vector<Relation>& relations) const {
    for (const Variable variable : variables.list()) {
      const auto has_it = [&](const Relation& relation) { return relation.variables.has(variable); };
      if (relations.size() == 1 || std::ranges::count_if(relations, has_it) != 1) continue;
      Relation& relation = *std::ranges::find_if(relations, has_it);
      if (relation.certain.has(variable)) continue;
      const auto bound = [&builder = planner_.builder, variable](const Planned& rows) {
        return builder.filter(rows, is_bound(variable), 1);
      };
      auto& planned = std::get<PlannedRelation>(relation.form);
      planned.plan = bound(planned.plan).plan();
      if (planned.push) planned.push = [bound, push = planned.push](const PlanRef& rows) { return bound(push(rows)); };
      relation.certain.add(variable);
    }
  }

  std::vector<Relation> relations_with(const Seed& seed) const {
    Estimator& estimator = planner_.estimator;
    std::vector<Relation> relations;
    if (seed) relations.push_back(Relation::of(PlannedRelation{seed.rows()}, estimator));
    for (const auto& triple : form_.triples) relations.push_back(Relation::of(estimator.estimate(triple)));
    for (const auto& closure : form_.closures) relations.push_back(relation_of(closure));
    const Goal of_parts = goal_of_parts(seed);
    for (const LogicalRef& part : form_.parts) relations.push_back(relation_of(part, of_parts));
    if (relations.empty()) relations.push_back(Relation::of(PlannedRelation{planner_.builder.unit()}, estimator));
    return relations;
  }

  Goal goal_of_parts(const Seed& seed) const {
    if (!seed && form_.only_filters()) return goal_;
    VariableSet seen = form_.matched_variables() | seed.variables();
    Goal goal = goal_;
    for (const LogicalRef& part : form_.parts) {
      goal.need.variables |= seen & part->variables;
      seen |= part->variables;
    }
    // The join may drop any number of a part's rows.
    goal.need.first_rows.reset();
    return goal;
  }

  Relation relation_of(const Box<Closure>& closure) const {
    Relation relation = Relation::of(planner_.closure_relation(closure));
    // A substituted end matches itself even if it is no node, so it cannot come from a scan of the nodes.
    const VariableSet ends =
        mentioned_variables(to_expression(closure->subject)) | mentioned_variables(to_expression(closure->object));
    if (closure->reflexive) relation.substituted = ends & goal_.substituted;
    return relation;
  }

  Relation relation_of(const LogicalRef& part, const Goal& goal) const {
    const VariableSet substituted = is_sealed(*part) ? VariableSet{} : goal.substituted_in(*part);
    const auto pushed = [&planner = planner_, part, goal, required = !substituted.empty()](const PlanRef& rows) {
      if (required) return planner.join(rows, part, goal);
      return planner.effort.has_budget() ? planner.push(rows, part, goal) : NoPlan::not_worth_trying;
    };
    Relation relation = Relation::of(PlannedRelation{planner_.alone(part, goal.need), pushed}, planner_.estimator);
    relation.substituted = substituted;
    return relation;
  }

  /// Lets a variable that may be unbound reach into the triples and closures, in the rows that bind it.
  Planned split_by_binding(const Seed& seed) const {
    const VariableSet matched = form_.matched_variables() - (seed ? seed->certain : VariableSet{});
    if (matched.meets(seed.variables())) return split_on(seed.rows(), (matched & seed->variables).list().front());

    const auto part = std::ranges::find_if(
        form_.parts, [&](const LogicalRef& other) { return matched.meets(other->variables - other->certain); });
    if (part == form_.parts.end()) return NoPlan::does_not_apply;
    logical::Conjunction rest = form_;
    rest.parts.erase(rest.parts.begin() + (part - form_.parts.begin()));
    return planner_.join(seed, *part, {{}, goal_.substituted}).then([&](const PlanRef& start) {
      return ConjunctionPlanner(planner_, rest, goal_).plan(start);
    });
  }

  Planned split_on(const PlanRef& seed, Variable variable) const {
    const PlanBuilder& builder = planner_.builder;
    const Body bound = [&](const PlanRef& rows) {
      return plan(with_rows(builder.filter(rows, is_bound(variable)), rows->rows).plan());
    };
    const Body unbound = [&](const PlanRef& rows) {
      const Planned chosen = builder.filter(rows, negation(is_bound(variable)));
      const Planned without = PlanBuilder::project(chosen, rows->variables - VariableSet{variable});
      return plan(with_rows(without, presumed_unbound_rows).plan());
    };
    return planner_.branch(seed, {bound, unbound});
  }

  Planner& planner_;
  const logical::Conjunction& form_;
  Goal goal_;
};

}  // namespace

Planned plan_form(const logical::Conjunction& form, const PatternTask& task) {
  return ConjunctionPlanner(task.planner, form, task.goal).plan(task.seed);
}

}  // namespace asterism
