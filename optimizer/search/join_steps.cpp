#include "optimizer/search/join_steps.h"

#include "optimizer/logical/paths.h"
#include "optimizer/plan/cost.h"

namespace asterism {
namespace {

constexpr std::array all_permutations{Permutation::pso, Permutation::pos, Permutation::spo, Permutation::sop,
                                      Permutation::osp, Permutation::ops, Permutation::gspo};
constexpr std::array both_directions{Direction::forward, Direction::backward};

const Slot& source_of(const Closure& closure, Direction direction) {
  return direction == Direction::forward ? closure.subject : closure.object;
}

const Slot& target_of(const Closure& closure, Direction direction) { return source_of(closure, opposite(direction)); }

void offer(JoinSteps::Plans& out, const Planned& plan, double penalty = 0) {
  if (plan) out.push_back(with_extra_cost(plan, penalty).plan());
}

}  // namespace

Planned JoinSteps::filtered(Planned plan, const VariableSet& left, const VariableSet& right) const {
  for (const JoinFilter& filter : graph_.filters()) {
    if (plan && plan->certain.includes(filter.variables) && !left.includes(filter.variables) &&
        !right.includes(filter.variables)) {
      const double rows = plan->rows;
      plan = builder_.filter(plan, filter.condition);
      // The query graph has counted it as a join.
      if (filter.equates_terms) plan = with_rows(plan, rows);
    }
  }
  return plan;
}

PlanRef JoinSteps::with_equals(PlanRef input, const VariableSet& other_side) const {
  for (const JoinFilter& filter : graph_.filters()) {
    if (!filter.equates_terms) continue;
    const std::vector<Variable> known = (filter.variables & input->certain).list();
    const std::vector<Variable> wanted = ((filter.variables & other_side) - input->variables).list();
    if (!known.empty() && !wanted.empty()) input = builder_.extend(input, wanted.front(), {known.front()}).plan();
  }
  return input;
}

Need JoinSteps::need(RelationSet result) const {
  return need_.counts_suffice ? Need{need_.variables | graph_.variables(graph_.all() & ~result), true} : Need{};
}

double JoinSteps::surcharge(const Plan& built) const {
  if (!need_.first_rows) return 0;
  const VariableSet all = graph_.variables(graph_.all());
  return (built.cost + built.rows * cost::buffered_row(built)) *
         need_.building_surcharge(outcome(graph_.all(), all).rows);
}

Outcome JoinSteps::outcome(RelationSet result, const VariableSet& left, const VariableSet& right) const {
  double rows = sizes_.rows(result);
  for (const JoinFilter& filter : graph_.filters()) {
    if (filter.equates_terms) continue;
    if (left.includes(filter.variables) || right.includes(filter.variables)) rows *= filter.selectivity;
  }
  return {rows, need(result)};
}

double JoinSteps::penalty(PlanOptions::Join join) const {
  return options_.join == PlanOptions::Join::any || options_.join == join ? 0 : cost::forbidden;
}

double JoinSteps::penalty(ReachStrategy strategy, Direction direction) const {
  using enum PlanOptions::Reach;
  const PlanOptions::Reach used = strategy == ReachStrategy::test    ? test
                                  : strategy == ReachStrategy::match ? match
                                  : direction == Direction::forward  ? forward
                                                                     : backward;
  return options_.reach == any || options_.reach == search || options_.reach == used ? 0 : 4 * cost::forbidden;
}

void JoinSteps::start(size_t relation, Plans& out) const {
  const Relation& start = graph_.relations()[relation];
  if (!start.substituted.empty()) return;
  if (const auto* triple = std::get_if<TripleEstimate>(&start.form)) {
    for (const Permutation permutation : all_permutations)
      offer(out, filtered(builder_.scan(*triple, permutation, need(RelationSet{1} << relation)), {}));
  } else if (const auto* closure = std::get_if<ClosureRelation>(&start.form)) {
    start_closure(*closure, RelationSet{1} << relation, out);
  } else {
    offer(out, filtered(std::get<PlannedRelation>(start.form).plan, {}));
  }
}

void JoinSteps::start_closure(const ClosureRelation& closure, RelationSet result, Plans& out) const {
  const Closure& form = *closure.estimate.closure;
  const bool has_constant = variable_of(form.subject) == nullptr || variable_of(form.object) == nullptr;
  if (has_constant && form.graph.variable) return;
  for (const Direction direction : both_directions) {
    Plans starts;
    if (const auto* constant = std::get_if<Constant>(&source_of(form, direction))) {
      offer(starts, builder_.table(ConstantRows{{closure.spare_source}, 1, {*constant}}, true));
    } else if (!has_constant) {
      offer(starts, filtered(domain(closure, direction), {}));
      offer(starts,
            filtered(builder_.vertex_scan(std::get<Variable>(source_of(form, direction)), closure.estimate, direction),
                     {}));
    }
    for (const PlanRef& sources : starts) {
      Outcome pairs = outcome(result, sources->certain);
      if (!has_constant && form.reflexive) pairs.rows = std::max(pairs.rows, sources->rows);
      offer(out, filtered(walk(sources, closure, direction, pairs), sources->certain));
    }
  }
}

PlanRef JoinSteps::domain(const ClosureRelation& closure, Direction direction) const {
  const Closure& form = *closure.estimate.closure;
  const Variable source = std::get<Variable>(source_of(form, direction));
  const std::optional<IndexedGraph> indexed = indexed_graph(form.graph.scope);
  if (form.reflexive && indexed) return builder_.node_scan(source, *indexed);

  const std::set<PathLetter> any_edge{{std::nullopt, Direction::forward}, {std::nullopt, Direction::backward}};
  VariableSet columns{source};
  if (form.graph.variable) columns.add(*form.graph.variable);
  std::vector<Planned> parts;
  bool distinct = true;
  for (const PathLetter& letter : form.reflexive ? any_edge : first_letters(form.path, direction)) {
    const bool forward = letter.direction == Direction::forward;
    Slot predicate = closure.spare_source;
    if (letter.property) {
      const Term term = Term::iri(*letter.property);
      const Constant property{term, estimator_.store().dictionary().find(term.view()).value_or(TermId::none)};
      if (property.id == TermId::none) continue;
      predicate = property;
      if (!form.graph.variable) {
        // The keys of other graphs come too, but no path starts at them.
        parts.emplace_back(builder_.key_scan(source, property, forward ? Permutation::pso : Permutation::pos));
        continue;
      }
    }
    const Variable other = closure.spare_target;
    const TriplePattern edge{forward ? source : other, predicate, forward ? other : source, form.graph};
    const Permutation permutation = letter.property ? (forward ? Permutation::pso : Permutation::pos)
                                                    : (forward ? Permutation::spo : Permutation::osp);
    parts.push_back(
        PlanBuilder::project(builder_.scan(Estimator(estimator_.store()).estimate(edge), permutation), columns));
    distinct = false;
  }
  if (parts.empty()) return builder_.table(ConstantRows{columns.list()});
  return (parts.size() == 1 && distinct ? parts.front() : builder_.distinct(builder_.unite(parts))).plan();
}

Planned JoinSteps::walk(PlanRef input, const ClosureRelation& closure, Direction direction,
                        const Outcome& outcome) const {
  const Closure& form = *closure.estimate.closure;
  const Slot& source = source_of(form, direction);
  const Slot& target = target_of(form, direction);
  op::Reach reach{closure.estimate.closure, ReachStrategy::test, direction, closure.spare_source, target};
  if (const Variable* variable = variable_of(source)) {
    reach.source = *variable;
  } else if (!input->variables.has(reach.source)) {
    input = builder_.extend(input, reach.source, to_expression(source)).plan();
  }
  const Variable* found = variable_of(target);
  const bool maybe_bound = found != nullptr && (input->variables - input->certain).has(*found);
  if (found != nullptr && !input->certain.has(*found)) reach.strategy = ReachStrategy::expand;
  if (maybe_bound) reach.target = closure.spare_target;
  Planned plan = builder_.reach(input, NoPlan::does_not_apply, reach, closure.estimate, outcome);
  if (maybe_bound) plan = builder_.extend(plan, *found, {closure.spare_target});
  return with_extra_cost(plan, penalty(reach.strategy, direction) + (form.index ? 0 : surcharge(*input)));
}

void JoinSteps::extend(const PlanRef& rows, size_t relation, RelationSet result, Plans& out) const {
  const Relation& next = graph_.relations()[relation];
  if (!rows->certain.includes(next.substituted)) return;
  const PlanRef input = with_equals(rows, next.certain);
  const Outcome estimate = outcome(result, rows->certain);
  if (const auto* triple = std::get_if<TripleEstimate>(&next.form)) {
    for (const Permutation permutation : all_permutations) {
      for (const Planned& plan : builder_.merge_joins(input, *triple, permutation, estimate)) {
        offer(out, filtered(plan, rows->certain), penalty(PlanOptions::Join::merge));
      }
    }
  } else if (const auto* closure = std::get_if<ClosureRelation>(&next.form)) {
    const Closure& form = *closure->estimate.closure;
    if (form.graph.variable && !input->certain.has(*form.graph.variable)) return;
    for (const Direction direction : both_directions) {
      if (const Planned sources = with_sources(input, *closure, direction)) {
        offer(out, filtered(walk(sources.plan(), *closure, direction, estimate), rows->certain));
      }
    }
  }
}

Planned JoinSteps::with_sources(const PlanRef& input, const ClosureRelation& closure, Direction direction) const {
  const Closure& form = *closure.estimate.closure;
  const auto is_known = [&](const Slot& end) {
    return variable_of(end) == nullptr || input->certain.has(*variable_of(end));
  };
  if (is_known(source_of(form, direction))) return input;
  if (is_known(target_of(form, direction))) return NoPlan::does_not_apply;
  const PlanRef starts = domain(closure, direction);
  const bool may_be_bound = input->variables.has(std::get<Variable>(source_of(form, direction)));
  // Each row that turns out to be unbound walks the whole closure, which the estimate of the result does not show.
  const double risk = input->variables.meets(form.variables())
                          ? std::max(1.0, input->rows) * closure.estimate.pairs * cost::row / 10
                          : 0;
  const Planned joined =
      cheapest(builder_.hash_joins(input, starts, {}, {input->rows * (may_be_bound ? 1 : starts->rows)}));
  return with_extra_cost(joined, risk + penalty(PlanOptions::Join::hash));
}

void JoinSteps::push(const PlanRef& input, size_t relation, RelationSet result, Plans& out) const {
  const Relation& next = graph_.relations()[relation];
  const auto* planned = std::get_if<PlannedRelation>(&next.form);
  if (planned == nullptr || !planned->push || !input->certain.includes(next.substituted)) return;
  if (next.substituted.empty() && input->rows > 2 * next.rows && options_.join != PlanOptions::Join::merge) return;
  offer(out, filtered(with_rows(planned->push(input), outcome(result, input->certain).rows), input->certain));
}

void JoinSteps::combine(const PlanRef& probe, const PlanRef& build, RelationSet result, Plans& out) const {
  for (const Planned& plan : builder_.hash_joins(with_equals(probe, build->certain), build, {},
                                                 outcome(result, probe->certain, build->certain))) {
    offer(out, filtered(plan, probe->certain, build->certain), penalty(PlanOptions::Join::hash) + surcharge(*build));
  }
}

void JoinSteps::match(const PlanRef& sources, const PlanRef& targets, size_t closure, RelationSet result,
                      Plans& out) const {
  const Relation& relation = graph_.relations()[closure];
  const ClosureEstimate& estimate = std::get<ClosureRelation>(relation.form).estimate;
  if (!estimate.closure->index || sources->variables.meets(targets->variables)) return;
  for (const Direction direction : both_directions) {
    const Variable* source = variable_of(source_of(*estimate.closure, direction));
    const Variable* target = variable_of(target_of(*estimate.closure, direction));
    if (source == nullptr || target == nullptr || !sources->certain.has(*source)) continue;
    if (!(targets->certain - targets->computed).has(*target)) continue;
    const op::Reach reach{estimate.closure, ReachStrategy::match, direction, *source, *target};
    const Planned plan =
        builder_.reach(sources, targets, reach, estimate, outcome(result, sources->certain, targets->certain));
    offer(out, filtered(plan, sources->certain, targets->certain),
          penalty(ReachStrategy::match, direction) + surcharge(*targets));
  }
}

}  // namespace asterism
