#include "optimizer/search/plan_table.h"

#include <bit>

namespace asterism {
namespace {

constexpr size_t max_plans_per_set = 8;

bool is_placed_as_well(const Sharding& rows, Sharding others, const VariableSet& wanted) {
  // What follows the whole join may have a use for any owner.
  if (rows.by.empty() && !others.by.empty()) return false;
  others.keep_only(wanted);
  return rows.spread >= others.spread && rows.implies(others);
}

/// Keeps the cheapest plan for each useful sharding, each useful order and each much larger weight, cheapest first.
void prune(Plans& plans, const VariableSet& still_joined, const Need& need) {
  std::ranges::sort(plans, {}, [](const PlanRef& plan) { return plan->cost; });
  const auto has_useful_order = [&](const PlanRef& plan) {
    return plan->order && (still_joined.has(*plan->order) || need.decoded.has(*plan->order));
  };
  const VariableSet placed = still_joined | need.group_keys;
  Plans kept;
  for (const PlanRef& plan : plans) {
    const bool beaten = std::ranges::any_of(kept, [&](const PlanRef& better) {
      return is_placed_as_well(better->sharding, plan->sharding, placed) && 2 * better->weight > plan->weight &&
             (!has_useful_order(plan) || plan->order == better->order);
    });
    if (!beaten && kept.size() < max_plans_per_set) kept.push_back(plan);
  }
  plans = std::move(kept);
}

}  // namespace

const Plans& PlanTable::complete_plans() {
  const JoinGraph& graph = scene_.graph;
  for (RelationSet set = 1; set < graph.all(); ++set) {
    if (!graph.is_worth_a_plan(set)) continue;
    fill(set);
    if (!is_exhaustive()) prune(plans_[set], graph.variables(graph.all() & ~set), scene_.need);
  }
  fill(graph.all());
  return plans_[graph.all()];
}

void PlanTable::fill(RelationSet set) {
  scene_.context.stop.check();
  const JoinStep step{scene_, set, plans_[set]};
  if (std::has_single_bit(set)) {
    start(step, scene_.graph.relations()[std::countr_zero(set)]);
  } else {
    for (RelationSet rest = set; rest != 0; rest &= rest - 1) add_relation(step, std::countr_zero(rest));
    if (std::popcount(set) > 2) add_intersections(step);
    add_tables(step);
  }
  scene_.context.effort.count(step.out.size());
}

void PlanTable::start(const JoinStep& step, const Relation& relation) const {
  if (!relation.substituted.empty()) return;
  if (std::holds_alternative<TripleEstimate>(relation.form)) return scan_triple(step, relation);
  if (const auto* closure = std::get_if<ClosureRelation>(&relation.form)) return start_closure(step, *closure);
  scene_.offer(step.out, std::get<PlannedRelation>(relation.form).plan, {});
}

template <class Visit>
void PlanTable::for_each_split(RelationSet set, Visit visit) const {
  for (RelationSet left = (set - 1) & set; left != 0; left = (left - 1) & set) visit(plans_[left], plans_[set & ~left]);
}

void PlanTable::add_relation(const JoinStep& step, size_t relation) const {
  const Relation& next = scene_.graph.relations()[relation];
  const RelationSet others = step.result & ~(RelationSet{1} << relation);
  const auto* closure = std::get_if<ClosureRelation>(&next.form);
  for (const PlanRef& input : plans_[others]) {
    if (!input->certain.includes(next.substituted)) continue;
    if (std::holds_alternative<TripleEstimate>(next.form)) {
      seek_triple(step, input, next);
    } else if (closure != nullptr) {
      walk_closure(step, input, next);
    } else if (input == plans_[others].front()) {
      push(step, input, next);
    }
  }
  if (closure == nullptr) return;
  for_each_split(others, [&](const Plans& all_sources, const Plans& all_targets) {
    for (const PlanRef& targets : all_targets) {
      for (const PlanRef& sources : all_sources) match_closure(step, sources, targets, *closure);
    }
  });
}

void PlanTable::push(const JoinStep& step, const PlanRef& input, const Relation& relation) const {
  const auto& planned = std::get<PlannedRelation>(relation.form);
  const bool is_wanted = !relation.substituted.empty() || scene_.context.options.join == PlanOptions::Join::merge ||
                         scene_.context.is_eager();
  if (!planned.push || (!is_wanted && input->rows > 2 * relation.rows)) return;
  const Joined joined{input->certain};
  scene_.offer(step.out, with_rows(planned.push(input), scene_.outcome(step.result, joined).rows), joined);
}

void PlanTable::add_intersections(const JoinStep& step) const {
  for (const Variable variable : scene_.graph.variables(step.result).list()) {
    const RelationSet triples = intersected_triples(step, variable);
    if (triples == 0) continue;
    for (const PlanRef& input : plans_[step.result & ~triples]) intersect_triples(step, input, variable, triples);
  }
}

void PlanTable::add_tables(const JoinStep& step) const {
  for_each_split(step.result, [&](const Plans& probes, const Plans& builds) {
    for (const PlanRef& build : builds) {
      if (build->correlated) continue;
      for (const PlanRef& probe : probes) {
        // Where a side has to move anyway, its cheapest plan serves.
        const bool promises = probe == probes.front() || build == builds.front() ||
                              build->weight > builds.front()->weight || probe->sharding.by.meets(build->sharding.by);
        if (promises || is_exhaustive()) join_by_table(step, probe, build);
      }
    }
  });
}

}  // namespace asterism
