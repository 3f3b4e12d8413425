#include <algorithm>
#include <map>
#include <tuple>

#include "optimizer/search/join_order.h"

namespace asterism {
namespace {

/// What the relations chosen so far bind.
struct GreedyPrefix {
  const std::vector<JoinFilter>& filters;
  VariableSet certain;
  std::map<Variable, double> distinct;

  /// Lower is better: what can be planned at all, then what is linked, then what multiplies the rows least.
  std::tuple<bool, bool, double> rank(const Relation& relation) const {
    const auto* closure = std::get_if<ClosureRelation>(&relation.form);
    const std::optional<Variable> graph = closure != nullptr ? closure->estimate.closure->graph.variable : std::nullopt;
    double fan_out = relation.rows;
    bool linked = false;
    for (const auto& [variable, values] : relation.distinct) {
      const auto found = distinct.find(variable);
      if (found == distinct.end()) continue;
      linked = true;
      fan_out /= std::max(values, found->second);
    }
    for (const JoinFilter& filter : filters) {
      if (filter.variables.meets(relation.certain) && !certain.includes(filter.variables) &&
          (certain | relation.certain).includes(filter.variables)) {
        fan_out *= filter.selectivity;
        linked |= filter.variables.meets(certain);
      }
    }
    // Joining a single row multiplies nothing, and its bindings can only help what follows.
    linked |= relation.rows <= 1;
    return {graph && !certain.has(*graph), !linked, fan_out};
  }

  void add(const Relation& relation) {
    certain |= relation.certain;
    for (const auto& [variable, values] : relation.distinct) {
      double& known = distinct.try_emplace(variable, values).first->second;
      known = std::min(known, values);
    }
  }
};

}  // namespace

std::vector<Relation> in_greedy_order(std::vector<Relation> relations, const std::vector<JoinFilter>& filters,
                                      bool seeded, const StopSignal& stop) {
  // Ranking takes time in the square of the relations, so a long list of filters is left out of it.
  constexpr size_t most_ranked_filters = 64;
  const std::vector<JoinFilter> none;
  GreedyPrefix prefix{filters.size() <= most_ranked_filters ? filters : none};
  for (auto next = relations.begin(); next != relations.end(); ++next) {
    stop.check();
    if (!seeded || next != relations.begin()) {
      std::iter_swap(next, std::ranges::min_element(next, relations.end(), {},
                                                    [&](const Relation& relation) { return prefix.rank(relation); }));
    }
    prefix.add(*next);
  }
  return relations;
}

}  // namespace asterism
