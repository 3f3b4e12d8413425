#include <algorithm>

#include "tests/reference/evaluation.h"
#include "tests/reference/expressions/comparison.h"

namespace asterism::reference {
namespace {

Ranked order_by(const Solutions& solutions, const std::vector<algebra::OrderCondition>& order, const Context& context) {
  std::vector<std::pair<SortKeys, const Solution*>> keyed;
  for (const Solution& solution : solutions) {
    SortKeys keys;
    for (const auto& [expression, descending] : order) {
      keys.push_back({evaluate_expression(expression, solution, context), descending});
    }
    keyed.emplace_back(std::move(keys), &solution);
  }
  if (!order.empty()) context.run.spend(20 * keyed.size());
  std::ranges::sort(keyed, [](const auto& left, const auto& right) { return sorts_before(left.first, right.first); });
  Ranked ranked;
  for (size_t i = 0; i < keyed.size(); ++i) {
    ranked.solutions.push_back(*keyed[i].second);
    ranked.ranks.push_back(i == 0 || sorts_before(keyed[i - 1].first, keyed[i].first) ? i : ranked.ranks.back());
  }
  return ranked;
}

template <class Keeps>
Ranked keep_rows(Ranked all, Keeps keeps) {
  Ranked kept;
  for (size_t i = 0; i < all.solutions.size(); ++i) {
    if (!keeps(i, all.solutions[i])) continue;
    kept.solutions.push_back(std::move(all.solutions[i]));
    kept.ranks.push_back(all.ranks[i]);
  }
  return kept;
}

/// Whether a cut before this row goes through different rows of one rank.
bool splits_a_tie(const Ranked& ranked, uint64_t cut) {
  if (cut == 0 || cut >= ranked.ranks.size() || ranked.ranks[cut - 1] != ranked.ranks[cut]) return false;
  for (size_t i = 0; i < ranked.ranks.size(); ++i) {
    if (ranked.ranks[i] == ranked.ranks[cut] && ranked.solutions[i] != ranked.solutions[cut]) return true;
  }
  return false;
}

}  // namespace

Ranked evaluate_select(const algebra::Select& select, const Context& context) {
  Ranked ranked = order_by(evaluate_pattern(*select.input, context), select.order, context);
  for (Solution& solution : ranked.solutions) {
    std::erase_if(solution,
                  [&](const auto& binding) { return std::ranges::count(select.projection, binding.first) == 0; });
  }
  if (select.distinct) {
    std::set<Solution> seen;
    ranked =
        keep_rows(std::move(ranked), [&](size_t, const Solution& solution) { return seen.insert(solution).second; });
  }
  const uint64_t end = select.limit ? select.offset + *select.limit : UINT64_MAX;
  if (select.limit != 0 && (splits_a_tie(ranked, select.offset) || splits_a_tie(ranked, end))) {
    context.run.ambiguity = "LIMIT or OFFSET cuts through rows whose order is open";
  }
  return keep_rows(std::move(ranked), [&](size_t row, const Solution&) { return row >= select.offset && row < end; });
}

}  // namespace asterism::reference
