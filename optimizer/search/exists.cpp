#include "optimizer/search/exists.h"

#include "optimizer/search/dependent_joins.h"

namespace asterism {
namespace {

constexpr size_t max_uncertain_substitutions = 8;

/// Whether substituting a variable in the pattern is the same as joining on it.
bool is_plain_join(const Logical& pattern) {
  const auto* form = std::get_if<logical::Conjunction>(&pattern.form);
  return form != nullptr && form->parts.empty() && pattern.scoped.empty() &&
         std::ranges::none_of(form->closures, [](const Box<Closure>& closure) { return closure->reflexive; });
}

/// The first match decides, so a pattern's variables matter only to the pattern itself.
const Need any_match{.counts_suffice = true};

Planned mark_matches(Planner& planner, const PlanRef& input, const LogicalRef& pattern, Variable mark,
                     const Need& need) {
  const DependentJoin join{.how = {JoinKind::mark, mark},
                           .read = pattern->mentioned & input->variables,
                           .body = [&](const PlanRef& rows) { return planner.join(rows, pattern, {any_match}); },
                           .apart =
                               [&] {
                                 return planner.hash_join(input, planner.alone(pattern, {}),
                                                          {.kind = JoinKind::mark, .mark = mark}, need);
                               }};
  return plan_dependent_join(planner, input, join, need);
}

/// A variable is substituted only in the rows that bind it, so each combination of bound ones has its own plan.
Expr mark_substitutions(Planner& planner, Planned& input, const LogicalRef& pattern, const Need& need) {
  const VariableSet read = pattern->mentioned & input->variables;
  const std::vector<Variable> uncertain = (read - input->certain).list();
  if (uncertain.size() > max_uncertain_substitutions) {
    throw Error(ErrorKind::limit,
                "an EXISTS with nested patterns may use at most 8 outer variables that can be unbound");
  }
  std::vector<Expr> marks;
  for (uint32_t combination = 0; input && combination < 1U << uncertain.size(); ++combination) {
    VariableSet substituted = read - VariableSet(uncertain);
    std::vector<Expr> guards;
    for (size_t i = 0; i < uncertain.size(); ++i) {
      const bool bound = (combination >> i & 1) != 0;
      guards.push_back(bound ? is_bound(uncertain[i]) : negation(is_bound(uncertain[i])));
      if (bound) substituted.add(uncertain[i]);
    }
    const Body body = [&](const PlanRef& rows) {
      const Planned chosen =
          guards.empty() ? rows : planner.builder.filter(rows, connect(Function::logical_and, guards));
      const PlanRef seed = PlanBuilder::project(chosen, rows->variables - (read - substituted)).plan();
      return planner.join(seed, pattern, {any_match, substituted});
    };
    const Variable mark = planner.vocabulary.hidden("exists");
    input = plan_dependent_join(planner, input.plan(), {{JoinKind::mark, mark}, read, body}, need);
    marks.push_back(is_bound(mark));
  }
  return connect(Function::logical_or, std::move(marks));
}

}  // namespace

Expr mark_exists(Planner& planner, Planned& rows, const Expr& expression, const Goal& goal) {
  if (!rows || !has_exists(expression)) return expression;
  if (const auto* exists = std::get_if<expr::Exists>(&expression.form)) {
    if (!is_plain_join(*exists->pattern)) return mark_substitutions(planner, rows, exists->pattern, goal.need);
    const Variable mark = planner.vocabulary.hidden("exists");
    rows = mark_matches(planner, rows.plan(), exists->pattern, mark, goal.need);
    return is_bound(mark);
  }
  expr::Call form = std::get<expr::Call>(expression.form);
  for (Expr& argument : form.arguments) argument = mark_exists(planner, rows, argument, goal);
  return {std::move(form)};
}

Planned filter_rows(Planner& planner, const Planned& rows, const Expr& condition, const Goal& goal) {
  const Body test = [&](Planned input) {
    const Expr marked = mark_exists(planner, input, condition, goal);
    return planner.builder.filter(input, marked);
  };
  if (!is_deterministic(condition)) return rows.then(test);
  return rows.then(
      [&](const PlanRef& input) { return where_fewest(planner, input, mentioned_variables(condition), test); });
}

}  // namespace asterism
