// Subqueries, and the solution modifiers: ORDER BY, DISTINCT, OFFSET and LIMIT.
#include "optimizer/search/index_order.h"
#include "optimizer/search/patterns.h"
#include "optimizer/search/subquery_keys.h"

namespace asterism {
namespace {

Need need_below(const logical::Select& form, const Need& above) {
  if (!form.order.empty()) {
    const auto is_projected = [&](const SortKey& key) { return form.projection.has(key.variable); };
    return {form.projection, form.distinct && std::ranges::all_of(form.order, is_projected)};
  }
  Need need = form.offset != 0 || form.limit ? Need{} : above;
  if (form.limit) need.first_rows = static_cast<double>(form.offset) + static_cast<double>(*form.limit);
  return form.distinct ? Need{form.projection, true, need.first_rows} : need;
}

/// Whether it only projects, and hides none of these variables.
bool is_open_to(const logical::Select& form, const VariableSet& seeded) {
  return form.order.empty() && !form.distinct && form.offset == 0 && !form.limit &&
         !(form.input->mentioned - form.projection).meets(seeded);
}

/// What is known of the rows that the modifiers get.
enum class Arrival : uint8_t {
  anyhow,
  distinct,      ///< No two are the same in the projection.
  by_first_key,  ///< They are in the order of the first key of ORDER BY.
  sorted,
};

Planned with_modifiers(const PlanBuilder& builder, Planned plan, const logical::Select& form,
                       Arrival arrival = Arrival::anyhow) {
  if (!plan) return plan;
  VariableSet keys;
  for (const SortKey& key : form.order) keys.add(key.variable);
  const bool distinct_first = form.distinct && form.projection.includes(keys);
  plan = PlanBuilder::project(plan, form.projection | keys);
  if (distinct_first && arrival != Arrival::distinct) plan = builder.distinct(plan);
  if (!form.order.empty() && arrival != Arrival::sorted) {
    op::Sort sort{.keys = form.order, .presorted = arrival == Arrival::by_first_key};
    if (distinct_first || !form.distinct) sort.limit = form.rows_needed();
    plan = builder.sort(plan.plan(), sort);
  }
  plan = PlanBuilder::project(plan, form.projection);
  if (form.distinct && !distinct_first) plan = builder.distinct(plan);
  return form.offset != 0 || form.limit ? builder.slice(plan.plan(), {form.offset, form.limit}) : plan;
}

/// The plans in which a permutation does the work of DISTINCT or ORDER BY.
Planned from_index_order(Planner& planner, const logical::Select& form, const Need& need, const Planned& plain) {
  const PlanBuilder& builder = planner.builder;
  const auto is_projected = [&](const SortKey& key) { return form.projection.has(key.variable); };
  const bool sorts_its_own_columns = std::ranges::all_of(form.order, is_projected);
  std::vector<Planned> plans;
  if (form.distinct && form.projection.size() == 1 && sorts_its_own_columns) {
    plans.push_back(with_modifiers(builder, distinct_keys(planner, *form.input, form.projection.list().front()), form,
                                   Arrival::distinct));
  }
  if (form.order.empty()) return cheapest(plans);
  plans.push_back(with_modifiers(builder, scan_in_order(planner, *form.input, form.order), form, Arrival::sorted));

  const std::optional<uint64_t> wanted = form.rows_needed();
  if (wanted && (!form.distinct || sorts_its_own_columns) && planner.effort.pays(plain->cost, Effort::variant / 4)) {
    const Planned rows = key_by_key(planner, form.input, form.order.front(), static_cast<double>(*wanted), need);
    plans.push_back(with_modifiers(builder, rows, form, Arrival::by_first_key));
  }
  return cheapest(plans);
}

/// Inside EXISTS a subquery runs for each outer row, so its modifiers apply within each value of what is substituted.
Planned with_modifiers_within(const PlanBuilder& builder, const PlanRef& rows, const logical::Select& form,
                              const VariableSet& substituted) {
  const bool slices = form.offset != 0 || form.limit;
  logical::Select whole{form.input, slices ? form.order : std::vector<SortKey>{}, form.projection, form.distinct};
  const Planned plan = with_modifiers(builder, rows, whole);
  return plan && slices ? builder.slice(plan.plan(), {form.offset, form.limit, substituted}) : plan;
}

Planned join_subquery(const logical::Select& form, const PatternTask& task, Need need) {
  const PlanBuilder& builder = task.planner.builder;
  const VariableSet substituted = task.goal.substituted_in(*task.pattern);
  if (is_open_to(form, task.seed->variables)) {
    Planned pushed = PlanBuilder::project(task.planner.push(task.seed, form.input, {task.goal.need, substituted}),
                                          task.seed->variables | form.projection);
    if (pushed || substituted.empty()) return pushed;
  }
  if (!substituted.empty()) {
    need.first_rows.reset();
    return join_by_keys(task, form.input, {}, need,
                        [&](const PlanRef& rows) { return with_modifiers_within(builder, rows, form, substituted); });
  }
  // Which rows a slice keeps depends on all the others.
  if (form.offset != 0 || form.limit) return NoPlan::changes_the_answer;
  return join_by_keys(task, form.input, task.pattern->certain, need,
                      [&](const PlanRef& rows) { return with_modifiers(builder, rows, form); });
}

}  // namespace

Planned plan_form(const logical::Select& form, const PatternTask& task) {
  Planner& planner = task.planner;
  const Need need = need_below(form, task.goal.need);
  if (task.seed) return join_subquery(form, task, need);
  const Planned plain = with_modifiers(planner.builder, planner.alone(form.input, need), form);
  return planner.better_of(plain, from_index_order(planner, form, need, plain));
}

}  // namespace asterism
