#include "frontend/sparql/grammar/query_level.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "frontend/sparql/variables.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

/// Leaves out the patterns of EXISTS, in which a variable that grouping hides is simply free.
template <class Visit>
void for_each_operand_variable(Expression& expression, const Visit& visit) {
  if (Variable* variable = std::get_if<Variable>(&expression.form)) visit(*variable);
  if (Call* call = std::get_if<Call>(&expression.form)) {
    for (Expression& argument : call->arguments) for_each_operand_variable(argument, visit);
  }
}

class LevelTranslator {
 public:
  LevelTranslator(ParseState& state, QueryLevel level)
      : state_(state),
        variables_(state.variables),
        level_(std::move(level)),
        pattern_(std::move(level_.where)),
        grouped_(!level_.keys.empty() || !level_.aggregates.tree.empty()) {
    for (const Assignment& item : level_.projection) {
      if (item.value) aliases_.insert(item.variable);
    }
  }

  Measured<Select> translate() {
    if (grouped_) group();
    Expressions on_aliases = take_conditions_on_aliases();
    pattern_ = make_filter(state_, std::move(pattern_), std::move(level_.having));
    if (level_.values) join_values();
    std::vector<Variable> projection = level_.star != nullptr ? variables_.all_in_scope(level_.start) : project();
    pattern_ = make_filter(state_, std::move(pattern_), std::move(on_aliases));
    variables_.forget(level_.start);
    for (const Variable variable : projection) variables_.bring_into_scope(variable);
    const uint32_t depth = state_.budget.above(std::max(pattern_.depth, level_.order.depth));
    return {{std::move(pattern_.tree), std::move(level_.order.tree), std::move(projection), level_.distinct,
             level_.offset, level_.limit},
            depth};
  }

 private:
  bool in_scope(Variable variable) const { return variables_.in_scope(variable, level_.start); }

  /// The standard leaves a SELECT alias unbound in HAVING. As an extension, such a condition waits for its value.
  Expressions take_conditions_on_aliases() {
    Expressions waiting{{}, level_.having.depth};
    std::vector<Expression> others;
    for (Expression& condition : level_.having.tree) {
      bool reads_alias = false;
      for (const Variable variable : mentioned_variables(condition))
        reads_alias |= aliases_.contains(variable) && !in_scope(variable);
      (reads_alias ? waiting.tree : others).push_back(std::move(condition));
    }
    level_.having.tree = std::move(others);
    return waiting;
  }

  void group() {
    if (level_.star != nullptr && level_.is_select) {
      state_.source.fail(level_.star, "SELECT * cannot be used with GROUP BY or aggregates; list the variables");
    }
    std::vector<Variable> keys;
    std::unordered_set<Variable> visible;
    for (Assignment& key : level_.keys) {
      if (key.value) pattern_ = make_extend(state_, std::move(pattern_), key.variable, std::move(*key.value));
      if (visible.insert(key.variable).second) keys.push_back(key.variable);
    }
    for (Expression& condition : level_.having.tree) sample_all_but(visible, condition);

    std::vector<Variable> remaining = keys;
    if (level_.values) {
      const std::vector<Variable>& listed = std::get<Values>(level_.values->tree.form).variables;
      remaining.insert(remaining.end(), listed.begin(), listed.end());
    }
    visible.insert(remaining.begin(), remaining.end());
    visible.insert(aliases_.begin(), aliases_.end());
    for (OrderCondition& condition : level_.order.tree) sample_all_but(visible, condition.expression);

    variables_.forget(level_.start);
    for (const Variable variable : remaining) {
      if (!variables_.is_hidden(variable)) variables_.bring_into_scope(variable);
    }
    const uint32_t depth = state_.budget.above(std::max(pattern_.depth, level_.aggregates.depth));
    pattern_ = {{Group{std::move(pattern_.tree), std::move(keys), std::move(level_.aggregates.tree)}}, depth};
  }

  /// In HAVING and ORDER BY, a variable that grouping hides stands for a SAMPLE of it.
  void sample_all_but(const std::unordered_set<Variable>& visible, Expression& expression) {
    for_each_operand_variable(expression, [&](Variable& variable) {
      if (visible.contains(variable) || !in_scope(variable)) return;
      const auto [sample, is_new] = samples_.try_emplace(variable);
      if (is_new) {
        sample->second = variables_.add_hidden("sample");
        level_.aggregates.tree.push_back({sample->second, AggregateFunction::sample, false, Expression{variable}});
      }
      variable = sample->second;
    });
  }

  void join_values() {
    Patterns parts;
    append(parts, std::move(pattern_));
    append(parts, std::move(*level_.values));
    pattern_ = make_join(state_, std::move(parts));
  }

  std::vector<Variable> project() {
    std::vector<Variable> projection;
    std::unordered_set<Variable> projected;
    for (Assignment& item : level_.projection) {
      const bool is_new = projected.insert(item.variable).second;
      if (is_new) projection.push_back(item.variable);
      if (!item.value) {
        check_grouped(item.variable, item.place);
        continue;
      }
      if (!is_new || in_scope(item.variable)) {
        state_.source.fail(item.place, fmt::format("AS needs a new variable, and ?{} is already in scope",
                                                   variables_.name(item.variable)));
      }
      for_each_operand_variable(item.value->tree, [&](Variable used) { check_grouped(used, item.place); });
      variables_.bring_into_scope(item.variable);
      pattern_ = make_extend(state_, std::move(pattern_), item.variable, std::move(*item.value));
    }
    return projection;
  }

  void check_grouped(Variable variable, const char* place) const {
    if (!grouped_ || !level_.is_select || in_scope(variable) || variables_.is_hidden(variable)) return;
    state_.source.fail(place, fmt::format("?{0} is neither grouped nor aggregated; add it to GROUP BY or write "
                                          "SAMPLE(?{0})",
                                          variables_.name(variable)));
  }

  ParseState& state_;
  VariableTable& variables_;
  QueryLevel level_;
  Measured<Pattern> pattern_;
  bool grouped_;
  std::unordered_set<Variable> aliases_;
  std::unordered_map<Variable, Variable> samples_;
};

}  // namespace

Measured<Select> translate_level(ParseState& state, QueryLevel level) {
  return LevelTranslator(state, std::move(level)).translate();
}

}  // namespace asterism::sparql
