#include <utility>

#include "optimizer/logical/rewrites.h"
#include "optimizer/plan/cost.h"
#include "optimizer/search/planner.h"

// OPTIONAL, MINUS and EXISTS: patterns that are evaluated for each row of another.
namespace asterism {
namespace {

constexpr size_t max_uncertain_substitutions = 8;

Expr is_bound(Variable variable) { return call(Function::bound, {{variable}}); }
Expr negated(Expr condition) { return call(Function::logical_not, {std::move(condition)}); }

/// Whether substituting a variable in the pattern is the same as joining on it.
bool is_plain_join(const Logical& pattern) {
  const auto* form = std::get_if<logical::Conjunction>(&pattern.form);
  return form != nullptr && form->parts.empty() && pattern.scoped.empty() &&
         std::ranges::none_of(form->closures, [](const Box<Closure>& closure) { return closure->reflexive; });
}

}  // namespace

PlanRef Planner::dependent_join(const PlanRef& input, const VariableSet& read, op::Apply how, const Body& body) {
  const double penalty = options_.join == PlanOptions::Join::hash ? cost::forbidden : 0;
  const auto in_loop = [&](const PlanRef& rows) {
    return with_extra_cost(builder_.apply(rows, body(PlanBuilder::outer(rows)), how), penalty);
  };
  PlanRef fused = in_loop(input);
  // The body cannot ship, but the rows can go to where it finds its triples.
  for (const Variable key : (read & input->certain).list()) {
    if (fused || input->correlated || !may_explore()) break;
    if (const PlanRef moved = builder_.at_owner(input, key); moved != input) fused = in_loop(moved);
  }
  if (input->correlated || (fused && !may_explore())) return fused;
  return cheapest({fused, decorrelated_join(input, read, {.kind = how.kind, .mark = how.mark}, body)});
}

PlanRef Planner::decorrelated_join(PlanRef input, const VariableSet& read, op::HashJoin how, const Body& body) {
  if (input->correlated) return nullptr;
  const VariableSet passed = read & input->variables;
  how.keys = passed & input->certain;
  // The body may bind what was unbound, so a copy remembers which row it ran for.
  for (const Variable variable : (passed - input->certain).list()) {
    const Variable copy = vocabulary_.hidden("outer");
    input = PlanBuilder::extend(input, copy, {variable});
    how.keys.add(copy);
  }
  const PlanRef shared = PlanBuilder::share(input);
  const PlanRef results = body(builder_.distinct(PlanBuilder::project(shared, passed | how.keys)));
  return with_extra_cost(best_hash_join(shared, results, how), input->cost);
}

PlanRef Planner::join_where(const PlanRef& seed, const LogicalRef& pattern, const Expr& condition) {
  const auto* form = std::get_if<logical::Conjunction>(&pattern->form);
  if (!seed || form == nullptr || pattern->scoped.meets(seed->variables - substituted_) || !may_explore()) {
    return filter(join(seed, pattern), condition);
  }
  logical::Conjunction filtered = *form;
  add_conjuncts(filtered.filters, condition);
  PlanRef pushed = plan(seed, filtered);
  return pushed ? pushed : filter(join(seed, pattern), condition);
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Optional& form) {
  const PlanRef left = join(seed, form.left);
  if (!left) return nullptr;
  PlanRef apart;
  if (substituted_in(*form.right).empty() && !(form.condition && has_exists(*form.condition))) {
    apart = best_hash_join(left, alone_for(form.right, {}), {.kind = JoinKind::left, .condition = form.condition});
    if (!may_explore()) return apart;
  }
  const VariableSet read =
      form.right->mentioned | (form.condition ? mentioned_variables(*form.condition) : VariableSet{});
  return cheapest({apart, dependent_join(left, read, {JoinKind::left}, [&](const PlanRef& rows) {
                     return form.condition ? join_where(rows, form.right, *form.condition) : join(rows, form.right);
                   })});
}

PlanRef Planner::plan(const PlanRef& seed, const logical::Minus& form) {
  PlanRef left = join(seed, form.left);
  const VariableSet shared = form.shared - substituted_;
  if (!left || shared.empty()) return left;
  op::HashJoin anti{.kind = JoinKind::mark, .mark = vocabulary_.hidden("removed")};
  const bool always_overlap = shared.meets(left->certain & form.right->certain);

  if (!always_overlap && shared.size() == 1 && substituted_in(*form.right).empty()) {
    // As a key, an unbound value is identical to none of the remaining ones.
    anti.keys = shared;
    const PlanRef bound = PlanBuilder::filter(alone_for(form.right, {}), is_bound(shared.list().front()));
    return PlanBuilder::filter(best_hash_join(left, bound, anti), negated(is_bound(anti.mark)));
  }

  // Otherwise each side keeps copies, from which the condition sees what both had bound.
  std::vector<std::pair<Variable, Variable>> right_copies;
  std::vector<Expr> overlaps;
  for (const Variable variable : always_overlap ? std::vector<Variable>{} : shared.list()) {
    const Variable left_copy = vocabulary_.hidden("left");
    left = PlanBuilder::extend(left, left_copy, {variable});
    right_copies.emplace_back(vocabulary_.hidden("right"), variable);
    overlaps.push_back(call(Function::logical_and, {is_bound(left_copy), is_bound(right_copies.back().first)}));
  }
  if (!always_overlap) anti.condition = connect(Function::logical_or, std::move(overlaps));
  const auto with_copies = [&](PlanRef right) {
    for (const auto& [copy, variable] : right_copies) right = PlanBuilder::extend(right, copy, {variable});
    return right;
  };
  const auto removers = [&](const PlanRef& rows) { return with_copies(join(rows, form.right)); };

  const VariableSet substituted = substituted_in(*form.right);
  PlanRef marked = substituted.empty() ? best_hash_join(left, with_copies(alone_for(form.right, {})), anti)
                                       : decorrelated_join(left, substituted, anti, removers);
  if (always_overlap && may_explore()) {
    marked = cheapest({marked, dependent_join(left, form.right->mentioned, {JoinKind::mark, anti.mark}, removers)});
  }
  return PlanBuilder::filter(marked, negated(is_bound(anti.mark)));
}

PlanRef Planner::filter(PlanRef input, const Expr& condition) {
  const Expr marked = mark_exists(input, condition);
  return PlanBuilder::filter(input, marked);
}

Expr Planner::mark_exists(PlanRef& input, const Expr& expression) {
  if (!input || !has_exists(expression)) return expression;
  if (const auto* exists = std::get_if<expr::Exists>(&expression.form))
    return mark_substitutions(input, exists->pattern);
  expr::Call form = std::get<expr::Call>(expression.form);
  for (Expr& argument : form.arguments) argument = mark_exists(input, argument);
  return {std::move(form)};
}

Expr Planner::mark_substitutions(PlanRef& input, const LogicalRef& pattern) {
  const VariableSet read = pattern->mentioned & input->variables;
  const bool plain = is_plain_join(*pattern);
  // A variable is substituted only in the rows that bind it, so each combination has its own plan.
  const std::vector<Variable> uncertain = plain ? std::vector<Variable>{} : (read - input->certain).list();
  if (uncertain.size() > max_uncertain_substitutions) {
    throw Error(ErrorKind::limit,
                "an EXISTS with nested patterns may use at most 8 outer variables that can be unbound");
  }
  std::vector<Expr> marks;
  for (uint32_t combination = 0; input && combination < 1U << uncertain.size(); ++combination) {
    VariableSet passed = read - VariableSet(uncertain);
    std::vector<Expr> guards;
    for (size_t i = 0; i < uncertain.size(); ++i) {
      const bool bound = (combination >> i & 1) != 0;
      guards.push_back(bound ? is_bound(uncertain[i]) : negated(is_bound(uncertain[i])));
      if (bound) passed.add(uncertain[i]);
    }
    const Variable mark = vocabulary_.hidden("exists");
    const VariableSet outer = std::exchange(substituted_, plain ? VariableSet{} : passed);
    PlanRef marked = dependent_join(input, read, {JoinKind::mark, mark}, [&](PlanRef rows) {
      if (!guards.empty()) rows = PlanBuilder::filter(rows, connect(Function::logical_and, guards));
      return join(PlanBuilder::project(rows, rows->variables - (read - passed)), pattern);
    });
    if (plain)
      marked =
          cheapest({marked, best_hash_join(input, alone_for(pattern, {}), {.kind = JoinKind::mark, .mark = mark})});
    substituted_ = outer;
    input = marked;
    marks.push_back(is_bound(mark));
  }
  return connect(Function::logical_or, std::move(marks));
}

}  // namespace asterism
