#include "optimizer/logical/traversal.h"

#include <algorithm>

namespace asterism {
namespace {

/// Calls `on_pattern` with each child and `on_expression` with each expression of a form, which may be const.
template <class Form, class OnPattern, class OnExpression>
void for_each_member(Form& any, const OnPattern& on_pattern, const OnExpression& on_expression) {
  std::visit(
      [&](auto& form) {
        if constexpr (requires { form.input; }) on_pattern(form.input);
        if constexpr (requires { form.left; }) {
          on_pattern(form.left);
          on_pattern(form.right);
        }
        if constexpr (requires { form.parts; }) std::ranges::for_each(form.parts, on_pattern);
        if constexpr (requires { form.edges; }) {
          if (form.edges) on_pattern(form.edges->rows);
        }
        if constexpr (requires { form.filters; }) std::ranges::for_each(form.filters, on_expression);
        if constexpr (requires { form.expression; }) on_expression(form.expression);
        if constexpr (requires { form.condition; }) {
          if (form.condition) on_expression(*form.condition);
        }
        if constexpr (requires { form.aggregates; }) {
          for (auto& aggregate : form.aggregates) {
            if (aggregate.argument) on_expression(*aggregate.argument);
          }
        }
      },
      any);
}

void for_each_pattern(const Expr& expression, const std::function<void(const LogicalRef&)>& visit) {
  if (const auto* exists = std::get_if<expr::Exists>(&expression.form)) visit(exists->pattern);
  if (const auto* guard = std::get_if<expr::NodeGuard>(&expression.form)) for_each_pattern(*guard->test, visit);
  if (const auto* form = std::get_if<expr::Call>(&expression.form)) {
    for (const Expr& argument : form->arguments) for_each_pattern(argument, visit);
  }
}

/// Visits the patterns in the same order as for_each_pattern.
void replace_patterns(Expr& expression, const std::function<void(LogicalRef&)>& replace) {
  if (auto* exists = std::get_if<expr::Exists>(&expression.form)) replace(exists->pattern);
  if (auto* guard = std::get_if<expr::NodeGuard>(&expression.form)) {
    Expr test = *guard->test;
    replace_patterns(test, replace);
    guard->test = std::move(test);
  }
  if (auto* form = std::get_if<expr::Call>(&expression.form)) {
    for (Expr& argument : form->arguments) replace_patterns(argument, replace);
  }
}

void for_each_child(const Logical& node, const std::function<void(const LogicalRef&)>& visit) {
  for_each_member(node.form, visit, [&](const Expr& expression) { for_each_pattern(expression, visit); });
}

}  // namespace

LogicalRef rewrite_upwards(const LogicalRef& node, const Rewrite& rewrite) {
  std::vector<LogicalRef> children;
  bool changed = false;
  for_each_child(*node, [&](const LogicalRef& child) {
    children.push_back(rewrite_upwards(child, rewrite));
    changed |= children.back() != child;
  });
  if (!changed) return rewrite(node);

  logical::Form form = node->form;
  size_t next = 0;
  const std::function<void(LogicalRef&)> replace = [&](LogicalRef& child) { child = children[next++]; };
  for_each_member(form, replace, [&](Expr& expression) { replace_patterns(expression, replace); });
  return rewrite(make_logical(std::move(form)));
}

void for_each_node(const LogicalRef& node, const std::function<void(const Logical&)>& visit) {
  visit(*node);
  for_each_child(*node, [&](const LogicalRef& child) { for_each_node(child, visit); });
}

bool is_deterministic_pattern(const Logical& node) {
  bool all_are = true;
  for_each_member(
      node.form, [&](const LogicalRef& child) { all_are = all_are && is_deterministic_pattern(*child); },
      [&](const Expr& expression) { all_are = all_are && is_deterministic(expression); });
  return all_are;
}

}  // namespace asterism
