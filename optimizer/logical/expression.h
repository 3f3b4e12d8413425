#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "index/graph_scope.h"
#include "optimizer/constant.h"
#include "optimizer/variable_set.h"

namespace asterism {

/// One position of a pattern.
using Slot = std::variant<Variable, Constant>;

inline const Variable* variable_of(const Slot& slot) { return std::get_if<Variable>(&slot); }

/// The graphs of a pattern. The variable, which names the graph, is there exactly when the scope is `separately`.
struct ActiveGraph {
  GraphScope scope;
  std::optional<Variable> variable;

  bool operator==(const ActiveGraph&) const = default;
};

struct Logical;
struct Expr;

namespace expr {

struct Call {
  Function function = Function::unknown;
  std::vector<Expr> arguments;
};
/// Whether the term is a subject or an object in the graph.
struct IsNode {
  Slot term;
  IndexedGraph graph{};
};
/// A term that is the same exactly for rows that agree on the variables, for COUNT(DISTINCT *).
struct Tuple {
  VariableSet variables;
};
/// Only in logical plans; the planner turns it into an operator.
struct Exists {
  std::shared_ptr<const Logical> pattern;
};
/// Only in logical plans. Keeps a zero-length path between two variables to the graph's nodes, and is void where
/// EXISTS substitutes one of the ends, which makes that end a constant.
struct NodeGuard {
  VariableSet ends;
  ActiveGraph graph;
  Box<Expr> test;
};

}  // namespace expr

struct Expr {
  std::variant<Variable, Constant, expr::Call, expr::IsNode, expr::Tuple, expr::Exists, expr::NodeGuard> form;
};

inline Expr call(Function function, std::vector<Expr> arguments) {
  return {expr::Call{function, std::move(arguments)}};
}
Expr to_expression(const Slot& slot);
/// Joins one or more operands with `logical_and` or `logical_or`.
Expr connect(Function connective, std::vector<Expr> operands);

/// The operands of nested `&&`, or else the condition itself.
std::vector<Expr> conjuncts_of(const Expr& condition);

inline Expr is_bound(Variable variable) { return call(Function::bound, {{variable}}); }
inline Expr negation(Expr condition) { return call(Function::logical_not, {std::move(condition)}); }

/// Null unless it is a call of that function.
const expr::Call* as_call(const Expr& expression, Function function);
/// Null unless it is `=`, `<`, `<=`, `>`, `>=` or `sameTerm`.
const expr::Call* as_comparison(const Expr& expression);
/// The comparison that holds with its sides exchanged.
Function with_sides_exchanged(Function comparison);

/// Every variable that can change its value, those inside EXISTS included.
VariableSet mentioned_variables(const Expr& expression);
/// Those that must be bound for the condition to hold.
VariableSet required_variables(const Expr& condition);

/// False may also mean that they are of a kind which this does not compare.
bool is_same_expression(const Expr& left, const Expr& right);

/// Whether equal rows give equal values.
bool is_deterministic(const Expr& expression);
bool has_exists(const Expr& expression);

}  // namespace asterism
