// SERVICE: other endpoints, and shortest paths.
#include "optimizer/logical/services.h"

#include "optimizer/search/patterns.h"

namespace asterism {
namespace {

class ShortestPathsPlanner {
 public:
  ShortestPathsPlanner(Planner& planner, const logical::ShortestPaths& search)
      : planner_(planner), builder_(planner.builder), search_(search), pairs_(*search.pairs) {}

  Planned alone() const { return has_constant_end() ? for_rows(builder_.unit()) : for_rows(starts()); }

  /// Gives the rows what each search needs, one variable after the other: its graph, and at least one end.
  Planned for_rows(const PlanRef& rows) const {
    const VariableSet unsure = pairs_.variables() & (rows->variables - rows->certain);
    if (!unsure.empty()) return split_on(rows, unsure.list().front());
    const auto again = [&](const PlanRef& joined) { return for_rows(joined); };
    if (!is_known(pairs_.subject, *rows) && !is_known(pairs_.object, *rows))
      return planner_.hash_join(rows, starts(), {}, {}).then(again);
    if (pairs_.graph.variable && !rows->certain.has(*pairs_.graph.variable))
      return planner_.join(rows, planner_.vocabulary.graph_names(pairs_.graph), {}).then(again);
    return search_from(without_pairs_that_have_no_path(rows));
  }

 private:
  static bool is_known(const Slot& end, const Plan& rows) {
    return variable_of(end) == nullptr || rows.certain.has(*variable_of(end));
  }
  bool has_constant_end() const {
    return variable_of(pairs_.subject) == nullptr || variable_of(pairs_.object) == nullptr;
  }
  PlanRef starts() const { return planner_.alone(starts_of(search_, planner_.vocabulary), {}); }

  Planned split_on(const PlanRef& seed, Variable variable) const {
    const Body bound = [&](const PlanRef& rows) {
      return for_rows(builder_.filter(rows, is_bound(variable), 1).plan());
    };
    const Body unbound = [&](const PlanRef& rows) {
      // Such rows are rare, and planning for next to none keeps their branch from building anything large ahead.
      const Planned chosen = builder_.filter(rows, negation(is_bound(variable)), 1e-9);
      return for_rows(PlanBuilder::project(chosen, rows->variables - VariableSet{variable}).plan());
    };
    return planner_.branch(seed, {bound, unbound});
  }

  /// The labels of an index tell at once what a search learns only when it has visited all that one end reaches.
  PlanRef without_pairs_that_have_no_path(const PlanRef& rows) const {
    if (!pairs_.index || !is_known(pairs_.subject, *rows) || !is_known(pairs_.object, *rows)) return rows;
    const Planned tested = planner_.push(rows, make_logical(logical::Conjunction{.closures = {search_.pairs}}), {});
    return tested ? tested.plan() : rows;
  }

  Planned search_from(const PlanRef& rows) const {
    op::Shortest shortest{search_, search_.outputs, is_known(pairs_.subject, *rows), is_known(pairs_.object, *rows)};
    for (logical::ShortestPaths::Output& output : shortest.outputs) {
      if (rows->variables.has(output.variable)) output.variable = planner_.vocabulary.hidden("output");
    }
    Planned plan = !search_.edges && (!builder_.distributed() || pairs_.is_replicated)
                       ? builder_.shortest_paths(rows, NoPlan::does_not_apply, shortest, estimate())
                       : over_gathered_edges(rows, shortest);
    for (size_t i = 0; i < shortest.outputs.size(); ++i) {
      const Variable wanted = search_.outputs[i].variable;
      if (wanted != shortest.outputs[i].variable) plan = builder_.extend(plan, wanted, {shortest.outputs[i].variable});
    }
    return plan;
  }

  /// A search goes level by level from two ends, which would take a round of messages for each. So an ordinary plan
  /// first brings it the edges that it may need.
  Planned over_gathered_edges(const PlanRef& rows, op::Shortest shortest) const {
    QueryVocabulary& vocabulary = planner_.vocabulary;
    const auto over = [&](const Planned& input, const logical::Edges& edges, const Planned& edge_rows) {
      shortest.edges = edges.columns;
      return builder_.shortest_paths(input, edge_rows, shortest, estimate());
    };
    const auto over_alone = [&](const logical::Edges& edges) {
      return over(rows, edges, planner_.alone(edges.rows, {}));
    };
    if (search_.edges) return over_alone(*search_.edges);

    std::vector<Planned> plans{over_alone(edges_of(pairs_.path, pairs_.graph, nullptr, vocabulary))};
    for (const Direction direction : {Direction::forward, Direction::backward}) {
      const Slot& origin = direction == Direction::forward ? pairs_.subject : pairs_.object;
      if (!is_known(origin, *rows) || !planner_.effort.has_budget()) continue;
      const logical::Edges near = edges_near(origin, direction, search_, vocabulary);
      if (variable_of(origin) == nullptr) {
        plans.push_back(over_alone(near));
      } else if (const Planned shared = PlanBuilder::share(rows)) {
        const Planned origins = builder_.distinct(PlanBuilder::project(shared, near.rows->variables));
        plans.push_back(with_extra_cost(over(shared, near, planner_.join(origins.plan(), near.rows, {})), rows->cost));
      }
    }
    return cheapest(plans);
  }

  ClosureEstimate estimate() const {
    if (has_bounded_length(pairs_.path)) return planner_.estimator.estimate(search_.pairs);
    // The estimator looks only at the outermost repetition's bound.
    Closure unbounded = pairs_;
    std::get<algebra::Repeat>(unbounded.path.form).max.reset();
    return planner_.estimator.estimate(unbounded);
  }

  Planner& planner_;
  const PlanBuilder& builder_;
  const logical::ShortestPaths& search_;
  const Closure& pairs_;
};

}  // namespace

Planned plan_form(const logical::ShortestPaths& form, const PatternTask& task) {
  const ShortestPathsPlanner planner(task.planner, form);
  return task.seed ? planner.for_rows(task.seed.rows()) : planner.alone();
}

Planned plan_form(const logical::Service& form, const PatternTask& task) {
  if (const VariableSet unsent = form.scoped & task.goal.substituted; !unsent.empty()) {
    throw Error(ErrorKind::bad_input, "inside EXISTS, a SERVICE may use the outer variable ?" +
                                          task.planner.vocabulary.name_of(unsent.list().front()) +
                                          " only where its own triples bind it; move the condition out of the SERVICE");
  }
  return task.planner.builder.service(task.seed ? task.seed.rows() : task.planner.builder.unit(), form);
}

}  // namespace asterism
