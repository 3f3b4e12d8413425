#include "optimizer/logical/logical.h"

#include <algorithm>

#include "frontend/sparql/path_service.h"

namespace asterism {
namespace {

VariableSet variables_among(std::initializer_list<const Slot*> slots, const ActiveGraph& graph) {
  VariableSet variables;
  for (const Slot* slot : slots) {
    if (const Variable* variable = variable_of(*slot)) variables.add(*variable);
  }
  if (graph.variable) variables.add(*graph.variable);
  return variables;
}

/// Fills in a node's sets of variables.
struct Scoping {
  Logical& node;

  void take(const Logical& input) const {
    node.variables |= input.variables;
    node.certain |= input.certain;
    node.mentioned |= input.mentioned;
  }
  void read(const VariableSet& variables) const {
    node.mentioned |= variables;
    node.scoped |= variables - node.certain;
  }

  void operator()(const logical::Conjunction& form) const {
    node.variables = node.certain = form.matched_variables();
    for (const LogicalRef& part : form.parts) take(*part);
    for (const Expr& filter : form.filters) read(mentioned_variables(filter));
  }
  void operator()(const logical::Union& form) const {
    for (const LogicalRef& part : form.parts) take(*part);
    for (const LogicalRef& part : form.parts) node.certain = node.certain & part->certain;
  }
  void operator()(const logical::Optional& form) const {
    take(*form.left);
    node.variables |= form.right->variables;
    read(form.right->mentioned);
    if (form.condition) read(mentioned_variables(*form.condition));
  }
  void operator()(const logical::Minus& form) const {
    take(*form.left);
    read(form.right->mentioned);
  }
  void operator()(const logical::Extend& form) const {
    take(*form.input);
    read(mentioned_variables(form.expression));
    node.variables.add(form.variable);
    if (always_has_a_value(form.expression, node.certain)) node.certain.add(form.variable);
  }
  void operator()(const logical::Table& form) const {
    const ConstantRows& rows = *form.rows;
    node.variables = VariableSet(rows.columns);
    VariableSet gaps;
    for (size_t cell = 0; cell < rows.cells.size(); ++cell) {
      if (!rows.cells[cell]) gaps.add(rows.columns[cell % rows.columns.size()]);
    }
    node.certain = node.variables - gaps;
  }
  void operator()(const logical::Group& form) const {
    node.variables = VariableSet(form.keys) & form.input->variables;
    node.certain = node.variables & form.input->certain;
    node.mentioned = VariableSet(form.keys) & form.input->mentioned;
    for (const AggregateCall& aggregate : form.aggregates) {
      node.variables.add(aggregate.result);
      if (aggregate.function == AggregateFunction::count) node.certain.add(aggregate.result);
    }
  }
  void operator()(const logical::Select& form) const {
    node.variables = form.projection & form.input->variables;
    node.certain = form.projection & form.input->certain;
    node.mentioned = form.projection & form.input->mentioned;
  }
  void operator()(const logical::Unpivot& form) const { node.variables = VariableSet(form.columns); }
  void operator()(const logical::Service& form) const {
    if (form.endpoint_variable) node.variables.add(*form.endpoint_variable);
    for (const logical::Service::Column& column : form.columns) {
      node.variables.add(column.variable);
      if (column.is_certain && !form.silent) node.certain.add(column.variable);
    }
    node.mentioned = form.scoped;
  }
  void operator()(const logical::ShortestPaths& form) const {
    node.variables = form.pairs->variables() | form.output_variables();
    node.certain = form.pairs->variables() | form.certain_outputs();
  }
};

}  // namespace

VariableSet TriplePattern::variables() const { return variables_among({&subject, &predicate, &object}, graph); }

bool TriplePattern::repeats_a_variable() const {
  size_t places = graph.variable ? 1 : 0;
  for (const Slot* slot : {&subject, &predicate, &object}) places += variable_of(*slot) != nullptr ? 1 : 0;
  return places != variables().size();
}

std::optional<End> TriplePattern::end_of(Variable variable) const {
  const auto is_it = [&](const Slot& slot) { return variable_of(slot) != nullptr && *variable_of(slot) == variable; };
  if (is_it(subject)) return End::subject;
  return is_it(object) ? std::optional(End::object) : std::nullopt;
}

Permutation TriplePattern::keyed_by(End end) const {
  if (variable_of(predicate) != nullptr) return end == End::subject ? Permutation::spo : Permutation::ops;
  return end == End::subject ? Permutation::pso : Permutation::pos;
}

const Slot& slot_at(const TriplePattern& pattern, Position position) {
  return position == Position::subject     ? pattern.subject
         : position == Position::predicate ? pattern.predicate
                                           : pattern.object;
}

VariableSet Closure::variables() const { return variables_among({&subject, &object}, graph); }

VariableSet logical::Conjunction::matched_variables() const {
  VariableSet variables;
  for (const auto& triple : triples) variables |= triple->variables();
  for (const auto& closure : closures) variables |= closure->variables();
  return variables;
}

bool logical::ShortestPaths::has_row_for_each_edge() const {
  return std::ranges::any_of(outputs, path_service::describes_an_edge, &Output::what);
}

VariableSet logical::ShortestPaths::output_variables() const {
  VariableSet variables;
  for (const Output& output : outputs) variables.add(output.variable);
  return variables;
}

VariableSet logical::ShortestPaths::certain_outputs() const {
  VariableSet variables;
  for (const Output& output : outputs) {
    if (!pairs->reflexive || !path_service::describes_an_edge(output.what)) variables.add(output.variable);
  }
  return variables;
}

bool always_has_a_value(const Expr& expression, const VariableSet& certain) {
  if (const auto* variable = std::get_if<Variable>(&expression.form)) return certain.has(*variable);
  const expr::Call* choice = as_call(expression, Function::coalesce);
  if (choice == nullptr) return std::holds_alternative<Constant>(expression.form);
  return std::ranges::any_of(choice->arguments, [&](const Expr& one) { return always_has_a_value(one, certain); });
}

LogicalRef make_conjunction(logical::Conjunction form) {
  return form.only_filters() && form.filters.empty() ? form.parts.front() : make_logical(std::move(form));
}

LogicalRef make_logical(logical::Form form) {
  auto node = std::make_shared<Logical>(Logical{std::move(form)});
  std::visit(Scoping{*node}, node->form);
  node->mentioned |= node->variables;
  return node;
}

}  // namespace asterism
