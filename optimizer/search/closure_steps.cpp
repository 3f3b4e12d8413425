#include "optimizer/logical/paths.h"
#include "optimizer/plan/cost.h"
#include "optimizer/search/join_steps.h"

namespace asterism {
namespace {

constexpr std::array both_directions{Direction::forward, Direction::backward};

/// One closure, walked in one direction.
class Walk {
 public:
  Walk(const JoinScene& scene, const ClosureRelation& closure, Direction direction)
      : scene_(scene),
        builder_(scene.builder),
        closure_(closure),
        form_(*closure.estimate.closure),
        direction_(direction),
        source_(direction == Direction::forward ? form_.subject : form_.object),
        target_(direction == Direction::forward ? form_.object : form_.subject) {}

  const Slot& source() const { return source_; }
  const Slot& target() const { return target_; }

  /// The terms, with their graphs, at which it can start.
  Planned domain() const {
    const Variable source = std::get<Variable>(source_);
    const std::optional<IndexedGraph> indexed = indexed_graph(form_.graph.scope);
    if (form_.reflexive && indexed) return builder_.node_scan(source, *indexed);

    const std::set<PathLetter> any_edge{{std::nullopt, Direction::forward}, {std::nullopt, Direction::backward}};
    VariableSet columns{source};
    if (form_.graph.variable) columns.add(*form_.graph.variable);
    std::vector<Planned> parts;
    for (const PathLetter& letter : form_.reflexive ? any_edge : first_letters(form_.path, direction_)) {
      if (const std::optional<Planned> starts = starts_of(letter))
        parts.push_back(PlanBuilder::project(*starts, columns));
    }
    if (parts.empty()) return builder_.table(ConstantRows{columns.list()});
    const bool is_distinct = parts.size() == 1 && std::holds_alternative<op::KeyScan>(parts.front()->op);
    return is_distinct ? parts.front() : builder_.distinct(builder_.unite(parts));
  }

  /// The input with the source bound. If it knows neither end, that takes a join with the domain.
  Planned with_sources(const PlanRef& input) const {
    const auto is_known = [&](const Slot& end) {
      return variable_of(end) == nullptr || input->certain.has(*variable_of(end));
    };
    if (is_known(source_)) return input;
    if (is_known(target_)) return NoPlan::does_not_apply;
    const Planned starts = domain();
    const bool may_be_bound = input->variables.has(std::get<Variable>(source_));
    // Each row that turns out to be unbound walks the whole closure, which the estimate of the result does not show.
    const double risk = input->variables.meets(form_.variables())
                            ? std::max(1.0, input->rows) * closure_.estimate.pairs * cost::row / 10
                            : 0;
    const Planned joined =
        cheapest(builder_.hash_joins(input, starts, {}, {input->rows * (may_be_bound ? 1 : starts->rows)}));
    return with_extra_cost(joined, risk + scene_.penalty(PlanOptions::Join::hash));
  }

  Planned from(Planned input, const Outcome& outcome) const {
    op::Reach reach{closure_.estimate.closure, ReachStrategy::test, direction_, closure_.spare_source, target_};
    if (const Variable* variable = variable_of(source_)) {
      reach.source = *variable;
    } else if (!input->variables.has(reach.source)) {
      input = builder_.extend(input, reach.source, to_expression(source_));
    }
    const Variable* found = variable_of(target_);
    const bool maybe_bound = found != nullptr && (input->variables - input->certain).has(*found);
    if (found != nullptr && !input->certain.has(*found)) reach.strategy = ReachStrategy::expand;
    if (maybe_bound) reach.target = closure_.spare_target;

    const auto with = [&](bool one_by_one) {
      reach.one_by_one = one_by_one;
      Planned plan = builder_.reach(input, NoPlan::does_not_apply, reach, closure_.estimate, outcome);
      if (maybe_bound) plan = builder_.extend(plan, *found, {closure_.spare_target});
      const bool gathers = !form_.index && (!one_by_one || !builder_.has_whole(form_));
      return with_extra_cost(plan,
                             scene_.penalty(reach.strategy, direction_) + (gathers ? scene_.surcharge(*input) : 0));
    };
    return can_search_one_by_one() ? scene_.context.better_of(with(false), with(true)) : with(false);
  }

  /// Where every shard can walk, the sources may still be worth spreading first.
  void offer_from(Plans& out, const Planned& sources, const Outcome& outcome, const Joined& joined) const {
    scene_.offer(out, from(sources, outcome), joined);
    const Variable* source = variable_of(source_);
    if (source == nullptr || !builder_.distributed() || !builder_.has_whole(form_)) return;
    const Planned spread = builder_.at_owner(sources, *source);
    if (spread && spread->sharding.spread > sources->sharding.spread) scene_.offer(out, from(spread, outcome), joined);
  }

 private:
  bool can_search_one_by_one() const {
    return !form_.index && !form_.graph.variable && has_bounded_length(form_.path) &&
           scene_.context.options.reach != PlanOptions::Reach::search;
  }

  /// The terms that have such an edge. Nothing for a property that the store lacks.
  std::optional<Planned> starts_of(const PathLetter& letter) const {
    QueryVocabulary& vocabulary = scene_.context.vocabulary;
    const Slot predicate =
        letter.property ? Slot(vocabulary.constant(Term::iri(*letter.property))) : closure_.spare_source;
    if (letter.property && vocabulary.facts().is_absent(std::get<Constant>(predicate))) return std::nullopt;

    const bool forward = letter.direction == Direction::forward;
    const Slot other = closure_.spare_target;
    const TriplePattern edge{forward ? source_ : other, predicate, forward ? other : source_, form_.graph};
    // This pattern is not one of the query's, and must not shape the estimates of its variables.
    const TripleEstimate estimate = Estimator(vocabulary.store()).estimate(edge);
    // The keys of other graphs come too, but no path starts at them.
    if (letter.property && !form_.graph.variable) {
      // Sources that are near each other tend to reach as much, so an even share of the replica's is better balanced.
      const bool is_divided =
          form_.is_replicated && builder_.has_whole(form_) && first_letters(form_.path, direction_).size() == 1;
      return builder_.key_scan(
          estimate, {.variable = std::get<Variable>(source_), .copy = is_divided ? Copy::replicated : Copy::owned});
    }
    return builder_.scan(estimate, {edge.keyed_by(forward ? End::subject : End::object)});
  }

  const JoinScene& scene_;
  const PlanBuilder& builder_;
  const ClosureRelation& closure_;
  const Closure& form_;
  const Direction direction_;
  const Slot& source_;
  const Slot& target_;
};

}  // namespace

void start_closure(const JoinStep& step, const ClosureRelation& closure) {
  const JoinScene& scene = step.scene;
  const Closure& form = *closure.estimate.closure;
  const bool has_constant = variable_of(form.subject) == nullptr || variable_of(form.object) == nullptr;
  if (has_constant && form.graph.variable) return;
  for (const Direction direction : both_directions) {
    const Walk walk(scene, closure, direction);
    Plans starts;
    if (const auto* constant = std::get_if<Constant>(&walk.source())) {
      starts.push_back(scene.builder.table(ConstantRows{{closure.spare_source}, 1, {*constant}}, true));
    } else if (!has_constant) {
      scene.offer(starts, walk.domain(), {});
      scene.offer(starts, scene.builder.vertex_scan(std::get<Variable>(walk.source()), closure.estimate, direction),
                  {});
    }
    for (const PlanRef& sources : starts) {
      const Joined joined{sources->certain};
      Outcome pairs = scene.outcome(step.result, joined);
      if (!has_constant && form.reflexive) pairs.rows = std::max(pairs.rows, sources->rows);
      scene.offer(step.out, walk.from(sources, pairs), joined);
    }
  }
}

void walk_closure(const JoinStep& step, const PlanRef& rows, const Relation& closure) {
  const auto& relation = std::get<ClosureRelation>(closure.form);
  Joined joined{rows->certain};
  const PlanRef input = step.scene.with_equals(rows, closure.certain, joined);
  const std::optional<Variable> graph = relation.estimate.closure->graph.variable;
  if (graph && !input->certain.has(*graph)) return;
  const Outcome outcome = step.scene.outcome(step.result, joined);
  for (const Direction direction : both_directions) {
    const Walk walk(step.scene, relation, direction);
    if (const Planned sources = walk.with_sources(input)) walk.offer_from(step.out, sources, outcome, joined);
  }
}

void match_closure(const JoinStep& step, const PlanRef& sources, const PlanRef& targets,
                   const ClosureRelation& closure) {
  const JoinScene& scene = step.scene;
  if (!closure.estimate.closure->index || sources->variables.meets(targets->variables)) return;
  for (const Direction direction : both_directions) {
    const Walk walk(scene, closure, direction);
    const Variable* source = variable_of(walk.source());
    const Variable* target = variable_of(walk.target());
    if (source == nullptr || target == nullptr || !sources->certain.has(*source)) continue;
    if (!(targets->certain - targets->computed).has(*target)) continue;
    const op::Reach reach{closure.estimate.closure, ReachStrategy::match, direction, *source, *target};
    const Joined joined{sources->certain, targets->certain};
    scene.offer(step.out,
                scene.builder.reach(sources, targets, reach, closure.estimate, scene.outcome(step.result, joined)),
                joined, scene.penalty(ReachStrategy::match, direction) + scene.surcharge(*targets));
  }
}

}  // namespace asterism
