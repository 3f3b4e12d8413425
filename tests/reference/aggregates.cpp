#include <algorithm>
#include <cmath>

#include "frontend/sparql/variables.h"
#include "tests/reference/evaluation.h"
#include "tests/reference/expressions/comparison.h"
#include "tests/reference/expressions/durations.h"
#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/numeric.h"

namespace asterism::reference {
namespace {

Term count_solutions(Solutions group, bool distinct, const Query& query) {
  for (Solution& solution : group) {
    std::erase_if(solution, [&](const auto& binding) { return is_hidden(binding.first, query); });
  }
  return integer_term(distinct ? std::set(group.begin(), group.end()).size() : group.size());
}

/// Whether sums of a few such numbers are exact in floating point, in whatever order.
bool adds_exactly(const Term& number) {
  const double scaled = approximate(number) * 64;
  return std::abs(scaled) < 16'384 && scaled == std::floor(scaled);
}

bool are_durations(const std::vector<Term>& values) {
  return !values.empty() && std::ranges::all_of(values, [](const Term& value) { return length_of(value).has_value(); });
}

std::optional<Term> sum_of_durations(const std::vector<Term>& values, Evaluation& run) {
  const auto is_general = [](const Term& value) { return length_of(value)->type == "duration"; };
  if (values.size() > 2 && std::ranges::any_of(values, is_general))
    run.ambiguity = "whether a sum of xsd:durations fails depends on its order";
  std::optional<Term> total = time_arithmetic(Function::subtract, values[0], values[0]);
  for (const Term& value : values) {
    if (total) total = time_arithmetic(Function::add, *total, value);
  }
  return total;
}

std::optional<Term> sum(const std::vector<Term>& values, Evaluation& run) {
  if (are_durations(values)) return sum_of_durations(values, run);
  std::optional<Term> total = integer_term(0);
  for (const Term& value : values) {
    if (total) total = arithmetic(Function::add, *total, value, run.ambiguity);
  }
  // Two floats that are added as doubles are rounded twice.
  const size_t safe_count = total && total->datatype == vocabulary::xsd_float ? 1 : 2;
  if (total && is_floating(*total) && values.size() > safe_count && !std::ranges::all_of(values, adds_exactly)) {
    run.ambiguity = "a floating-point sum depends on its order";
  }
  return total;
}

std::optional<Term> average(const std::vector<Term>& values, Evaluation& run) {
  std::optional<Term> total = sum(values, run);
  if (!total || values.empty()) return total;
  if (are_durations(values)) return time_arithmetic(Function::divide, *total, integer_term(values.size()));
  return arithmetic(Function::divide, *total, integer_term(values.size()), run.ambiguity);
}

std::optional<Term> first_in_order(const std::vector<Term>& values, bool descending, Evaluation& run) {
  if (values.empty()) return std::nullopt;
  const auto before = [&](const Term& left, const Term& right) {
    return sorts_before({{left, descending}}, {{right, descending}});
  };
  const Term& first = *std::ranges::min_element(values, before);
  if (std::ranges::any_of(values, [&](const Term& other) { return other != first && !before(first, other); })) {
    run.ambiguity = "MIN or MAX chooses among tied terms";
  }
  return first;
}

void note_choice(const std::vector<Term>& values, Evaluation& run) {
  if (std::ranges::adjacent_find(values, std::not_equal_to()) != values.end()) {
    run.ambiguity = "SAMPLE or GROUP_CONCAT depends on the order of its values";
  }
}

std::optional<Term> sample(const std::vector<Term>& values, Evaluation& run) {
  note_choice(values, run);
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::optional<Term> group_concat(const std::vector<Term>& values, const std::string& separator, Evaluation& run) {
  std::string text;
  for (size_t i = 0; i < values.size(); ++i) {
    if (!is_string(values[i])) run.ambiguity = "GROUP_CONCAT of what is not a string";
    if (values[i].kind == TermKind::blank) return std::nullopt;
    text.append(i == 0 ? "" : separator).append(values[i].text);
  }
  note_choice(values, run);
  return Term::literal(text);
}

std::optional<Term> evaluate_aggregate(const algebra::Aggregate& aggregate, const Solutions& group,
                                       const Context& context) {
  Evaluation& run = context.run;
  if (!aggregate.argument) return count_solutions(group, aggregate.distinct, run.query);
  std::vector<Term> values;
  bool has_error = false;
  for (const Solution& solution : group) {
    const std::optional<Term> value = evaluate_expression(*aggregate.argument, solution, context);
    has_error |= !value;
    if (value && !(aggregate.distinct && std::ranges::count(values, *value) != 0)) values.push_back(*value);
  }
  switch (aggregate.function) {
    case AggregateFunction::count: return integer_term(values.size());
    case AggregateFunction::min: return first_in_order(values, false, run);
    case AggregateFunction::max: return first_in_order(values, true, run);
    case AggregateFunction::sample: return sample(values, run);
    case AggregateFunction::sum: return has_error ? std::nullopt : sum(values, run);
    case AggregateFunction::avg: return has_error ? std::nullopt : average(values, run);
    case AggregateFunction::group_concat: break;
  }
  return has_error ? std::nullopt : group_concat(values, aggregate.separator, run);
}

}  // namespace

Solutions evaluate_group(const algebra::Group& group, const Context& context) {
  std::map<Solution, Solutions> groups;
  if (group.keys.empty()) groups.try_emplace(Solution());
  for (const Solution& solution : evaluate_pattern(*group.input, context)) {
    Solution key = solution;
    std::erase_if(key, [&](const auto& binding) { return std::ranges::count(group.keys, binding.first) == 0; });
    groups[key].push_back(solution);
  }
  Solutions result;
  for (const auto& [key, members] : groups) {
    Solution& solution = result.emplace_back(key);
    for (const algebra::Aggregate& aggregate : group.aggregates) {
      if (const auto value = evaluate_aggregate(aggregate, members, context))
        solution.emplace(aggregate.result, *value);
    }
  }
  return result;
}

}  // namespace asterism::reference
