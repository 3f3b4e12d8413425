#include "optimizer/plan/cost.h"
#include "optimizer/search/join_steps.h"

namespace asterism {
namespace {

/// Turns the filters that compare the probe's rows with the table's into keys of the join.
class TableJoin {
 public:
  TableJoin(const JoinScene& scene, const PlanRef& probe, const PlanRef& build)
      : scene_(scene), joined_{probe->certain, build->certain} {
    probe_ = scene.with_equals(probe, build->certain, joined_);
    build_ = scene.with_equals(build, probe->certain, joined_);
    for_each_condition(JoinCondition::Kind::same_term, &TableJoin::add_term_key);
    for_each_condition(JoinCondition::Kind::same_value, &TableJoin::add_value_key);
  }

  /// Whether there was a band to add. Where other keys leave few rows, the join is cheaper without one.
  bool add_band() {
    if (!how_.value_key) for_each_condition(JoinCondition::Kind::band, &TableJoin::add_limits);
    return how_.band.has_value();
  }

  void offer(const JoinStep& step, double extra_cost) const {
    for (const Planned& plan : scene_.builder.hash_joins(probe_, build_, how_, scene_.outcome(step.result, joined_))) {
      scene_.offer(step.out, plan, joined_,
                   scene_.penalty(PlanOptions::Join::hash) + scene_.surcharge(*build_) + extra_cost);
    }
  }

  bool is_guided() const { return !joined_.enforced.empty() || !joined_.guiding.empty(); }

 private:
  /// `add` gets the side that the table's rows compute.
  void for_each_condition(JoinCondition::Kind kind, void (TableJoin::*add)(const JoinFilter&, size_t)) {
    for (const JoinFilter& filter : scene_.graph.filters()) {
      if (!filter.join || filter.join->kind != kind || std::ranges::count(joined_.enforced, &filter) != 0) continue;
      if (joined_.left.includes(filter.variables) || joined_.right.includes(filter.variables)) continue;
      if (const auto side = filter.join->side_within(joined_.right, joined_.left)) (this->*add)(filter, *side);
    }
  }

  void add_term_key(const JoinFilter& filter, size_t built) {
    const auto& sides = filter.join->sides;
    const Variable key = sides[sides[0].is_plain() ? 1 : 0].name;
    // With two plain sides this is a variable that one input may leave unbound. The filter then has to decide.
    if (probe_->variables.has(key) || build_->variables.has(key)) return;
    probe_ = scene_.with_value_of(probe_, sides[1 - built], key);
    build_ = scene_.with_value_of(build_, sides[built], key);
    joined_.enforced.push_back(&filter);
  }

  void add_value_key(const JoinFilter& filter, size_t built) {
    if (how_.value_key) return;
    const auto& sides = filter.join->sides;
    probe_ = scene_.with_value_of(probe_, sides[1 - built], sides[1 - built].name);
    build_ = scene_.with_value_of(build_, sides[built], sides[built].name);
    how_.value_key = {sides[1 - built].name, sides[built].name};
    joined_.guiding.push_back(&filter);
  }

  void add_limits(const JoinFilter& filter, size_t built) {
    const auto& sides = filter.join->sides;
    if (!how_.band) {
      sorted_by_ = &sides[built].expression;
      build_ = scene_.with_value_of(build_, sides[built], sides[built].name);
      how_.band = op::Band{sides[built].name};
    }
    if (!is_same_expression(*sorted_by_, sides[built].expression)) return;
    bool has_guided = false;
    for (const BandLimit& limit : filter.join->limits) {
      std::optional<op::Band::Limit>& set = limit.is_upper ? how_.band->high : how_.band->low;
      if (limit.side != built || set) continue;
      set = {sides[1 - built].expression, limit.offset};
      has_guided = true;
    }
    if (has_guided) joined_.guiding.push_back(&filter);
  }

  const JoinScene& scene_;
  Joined joined_;
  PlanRef probe_;
  PlanRef build_;
  op::HashJoin how_;
  const Expr* sorted_by_ = nullptr;
};

}  // namespace

void join_by_table(const JoinStep& step, const PlanRef& probe, const PlanRef& build) {
  TableJoin join(step.scene, probe, build);
  // The eager search takes a plain table only as a last resort.
  join.offer(step, step.scene.context.is_eager() && !join.is_guided() ? cost::forbidden : 0);
  if (join.add_band()) join.offer(step, 0);
}

}  // namespace asterism
