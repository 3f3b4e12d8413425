#include "optimizer/search/counted_cycles.h"

#include <bit>

#include "optimizer/search/pattern_sets.h"

namespace asterism {
namespace {

/// A split takes up to three plans of its own.
constexpr size_t most_tried_splits = 16;

/// A conjunction in three parts.
struct CycleSplit {
  Variable start{};
  Variable key{};
  RelationSet before = 0;  ///< Patterns that hang on the start alone. There may be none.
  RelationSet counted = 0;
};

class CycleSplitter {
 public:
  CycleSplitter(Planner& planner, const logical::Conjunction& form, const Need& need)
      : planner_(planner), form_(form), patterns_(form), need_(need) {}

  Planned best_plan() const {
    std::vector<Planned> plans;
    const std::vector<Variable> variables = form_.matched_variables().list();
    for (const Variable start : variables) {
      for (const Variable key : variables) {
        for (const CycleSplit& split : splits_at(start, key)) {
          if (plans.size() < most_tried_splits) plans.push_back(plan(split));
        }
      }
    }
    return cheapest(plans);
  }

 private:
  std::vector<CycleSplit> splits_at(Variable start, Variable key) const {
    if (start == key) return {};
    const VariableSet cut{start, key};
    RelationSet before = 0;
    std::vector<RelationSet> branches;
    for (const RelationSet part : patterns_.components(cut)) {
      const VariableSet variables = patterns_.variables_of(part);
      // A branch of one pattern only tests a pair, which an intersection does as well.
      if (variables.includes(cut) && !std::has_single_bit(part)) branches.push_back(part);
      if (variables.has(start) && !variables.has(key)) before |= part;
    }
    std::vector<CycleSplit> splits;
    for (const RelationSet branch : branches) {
      if (branches.size() > 1 && !is_read_outside(branch, cut)) splits.push_back({start, key, before, branch});
    }
    return splits;
  }

  bool is_read_outside(RelationSet branch, const VariableSet& cut) const {
    const VariableSet own = patterns_.variables_of(branch);
    VariableSet read = need_.variables;
    for (const Expr& filter : form_.filters) {
      if (!patterns_.decide(branch, filter)) read |= mentioned_variables(filter);
    }
    return read.meets(own - cut);
  }

  /// Every value of the start that the whole has, once for each match of the patterns before the cycle.
  Planned starts(const CycleSplit& split) const {
    if (split.before != 0) return planner_.push(Seed::none(), part(split.before), {need_.reading(all_read(split))});
    std::vector<Planned> scans;
    for (const Box<TriplePattern>& triple : form_.triples) {
      if (triple->end_of(split.start))
        scans.emplace_back(planner_.builder.key_scan(planner_.estimator.estimate(triple), {split.start}));
    }
    return cheapest(scans);
  }

  VariableSet all_read(const CycleSplit& split) const {
    VariableSet read{split.start, split.key};
    for (const Expr& filter : form_.filters) read |= mentioned_variables(filter);
    return read;
  }

  /// Some patterns with the filters that they decide.
  LogicalRef part(RelationSet chosen) const {
    logical::Conjunction form = patterns_.conjunction_of(chosen);
    std::ranges::copy_if(form_.filters, std::back_inserter(form.filters),
                         [&](const Expr& filter) { return patterns_.decide(chosen, filter); });
    return make_logical(std::move(form));
  }

  Planned plan(const CycleSplit& split) const {
    return starts(split).then([&](const PlanRef& rows) {
      const PlanRef outer = PlanBuilder::outer(rows);
      const Planned counted = planner_.push(outer, part(split.counted), {{{split.key}, true}});
      const RelationSet rest = patterns_.all() & ~split.before & ~split.counted;
      Planned probe = planner_.push(outer, part(rest), {need_.reading(all_read(split))});
      for (const Expr& filter : form_.filters) {
        const auto decides = [&](RelationSet chosen) { return patterns_.decide(chosen, filter); };
        if (std::ranges::none_of(std::array{split.before, split.counted, rest}, decides))
          probe = planner_.builder.filter(probe, filter);
      }
      return planner_.builder.tally(rows, counted, probe, {split.key});
    });
  }

  Planner& planner_;
  const logical::Conjunction& form_;
  const PatternSets patterns_;
  const Need& need_;
};

}  // namespace

Planned tallied_cycle(Planner& planner, const Logical& pattern, const Need& need) {
  constexpr size_t shortest_cycle = 4;
  const auto* form = std::get_if<logical::Conjunction>(&pattern.form);
  if (form == nullptr || !form->parts.empty() || !need.counts_suffice) return NoPlan::does_not_apply;
  const size_t patterns = form->triples.size() + form->closures.size();
  if (patterns < shortest_cycle || patterns > PatternSets::most_patterns) return NoPlan::does_not_apply;
  const auto is_plain = [](const Expr& filter) { return is_deterministic(filter) && !has_exists(filter); };
  if (!std::ranges::all_of(form->filters, is_plain) || PatternSets(*form).dependent() != 0)
    return NoPlan::does_not_apply;
  return CycleSplitter(planner, *form, need).best_plan();
}

}  // namespace asterism
