#include <bit>

#include "optimizer/plan/cost.h"
#include "optimizer/search/join_steps.h"

namespace asterism {
namespace {

Joined enforcing(const JoinScene& scene, Joined joined, const RangeEstimate& range) {
  for (const JoinFilter& filter : scene.graph.filters()) {
    if (is_same_expression(filter.condition, *range.seek.condition)) joined.enforced.push_back(&filter);
  }
  return joined;
}

/// Offers what `access` gives without a range and with each of the pattern's ranges.
template <class Access>
void offer_accesses(const JoinStep& step, const Relation& triple, const Joined& joined, double penalty,
                    const Access& access) {
  const JoinScene& scene = step.scene;
  const std::vector<TripleWay> ways = scene.builder.ways_to_read(*std::get<TripleEstimate>(triple.form).pattern);
  bool has_sought = false;
  for (const RangeEstimate& range : triple.ranges) {
    const Joined narrowed = enforcing(scene, joined, range);
    for (const TripleWay& way : ways) {
      const Planned plan = access(TripleWay{way.permutation, way.copy, &range}, narrowed);
      has_sought |= bool(plan);
      scene.offer(step.out, plan, narrowed, penalty);
    }
  }
  if (has_sought && scene.context.is_eager()) return;
  for (const TripleWay& way : ways) scene.offer(step.out, access(way, joined), joined, penalty);
}

/// The pattern as one arm of an intersection over the variable, if it can be one.
const TripleEstimate* as_arm(const Relation& relation, Variable variable) {
  const auto* triple = std::get_if<TripleEstimate>(&relation.form);
  if (triple == nullptr) return nullptr;
  const TriplePattern& pattern = *triple->pattern;
  const bool fits = variable_of(pattern.predicate) == nullptr && pattern.reads_every_graph() &&
                    pattern.end_of(variable) && !pattern.repeats_a_variable();
  return fits ? triple : nullptr;
}

/// Whether a pattern that is not yet joined could be one more arm. Testing it there never takes longer than later.
bool leaves_an_arm_out(const JoinStep& step, const Plan& rows, Variable variable) {
  for (RelationSet rest = step.scene.graph.all() & ~step.result; rest != 0; rest &= rest - 1) {
    const Relation& relation = step.scene.graph.relations()[std::countr_zero(rest)];
    if (as_arm(relation, variable) != nullptr && rows.certain.meets(relation.variables)) return true;
  }
  return false;
}

/// Whether a seek of the pattern would list rows of which an intersection could drop some unlisted.
bool opens_a_cycle(const JoinStep& step, const Plan& rows, const Relation& triple, double joined_rows) {
  constexpr double least_growth = 2.5;
  const VariableSet added = triple.variables - rows.variables;
  if (added.size() != 1 || triple.variables.size() != 2 || joined_rows < least_growth * rows.rows) return false;
  const Variable variable = added.list().front();
  return as_arm(triple, variable) != nullptr && leaves_an_arm_out(step, rows, variable) &&
         step.scene.builder.can_intersect(*as_arm(triple, variable)->pattern);
}

}  // namespace

void scan_triple(const JoinStep& step, const Relation& triple) {
  const Need need = step.scene.need_of(step.result);
  offer_accesses(step, triple, {}, 0, [&](const TripleWay& way, const Joined& /*joined*/) {
    return step.scene.builder.scan(std::get<TripleEstimate>(triple.form), way, need);
  });
}

void seek_triple(const JoinStep& step, const PlanRef& rows, const Relation& triple) {
  const JoinScene& scene = step.scene;
  Joined joined{rows->certain};
  const PlanRef input = scene.with_equals(rows, triple.certain, joined);
  const Outcome plain = scene.outcome(step.result, joined);
  // The eager search takes a seek that only tests an edge, or that meets no bound variable, as a last resort.
  const bool shuns = scene.context.is_eager() &&
                     (input->certain.includes(triple.variables) || !input->certain.meets(triple.variables));
  double penalty = scene.penalty(PlanOptions::Join::merge) + (shuns ? cost::forbidden : 0);
  if (opens_a_cycle(step, *input, triple, plain.rows)) penalty += plain.rows * cost::open_path;
  offer_accesses(step, triple, joined, penalty, [&](const TripleWay& way, const Joined& narrowed) {
    return scene.builder.merge_join(input, std::get<TripleEstimate>(triple.form), way,
                                    way.range != nullptr ? scene.outcome(step.result, narrowed) : plain);
  });
}

RelationSet intersected_triples(const JoinStep& step, Variable variable) {
  RelationSet triples = 0;
  size_t with_variable_key = 0;
  for (RelationSet rest = step.result; rest != 0; rest &= rest - 1) {
    const Relation& relation = step.scene.graph.relations()[std::countr_zero(rest)];
    if (!relation.variables.has(variable)) continue;
    if (as_arm(relation, variable) == nullptr) return 0;
    triples |= rest & -rest;
    with_variable_key += relation.variables.size() - 1;
  }
  // Against the one long run of a constant, a DMJ that gallops does as well.
  return with_variable_key >= 2 && std::popcount(triples) <= op::Intersect::most_arms ? triples : 0;
}

void intersect_triples(const JoinStep& step, const PlanRef& rows, Variable variable, RelationSet triples) {
  const JoinScene& scene = step.scene;
  const Joined joined{rows->certain};
  if (std::popcount(triples) < op::Intersect::most_arms && leaves_an_arm_out(step, *rows, variable)) return;
  const RelationSet before = step.result & ~triples;
  std::vector<PlanBuilder::Arm> arms;
  for (RelationSet rest = triples; rest != 0; rest &= rest - 1) {
    const Relation& relation = scene.graph.relations()[std::countr_zero(rest)];
    const RelationSet with_arm = before | (rest & -rest);
    const bool has_constant_key = relation.variables.size() == 1;
    if (!has_constant_key && !scene.graph.is_worth_a_plan(with_arm)) return;
    arms.push_back(
        {as_arm(relation, variable),
         has_constant_key ? relation.rows : scene.sizes.rows(with_arm) / std::max(1.0, scene.sizes.rows(before))});
  }
  scene.offer(step.out, scene.builder.intersect(rows, variable, arms, scene.outcome(step.result, joined)), joined,
              scene.penalty(PlanOptions::Join::merge));
}

}  // namespace asterism
