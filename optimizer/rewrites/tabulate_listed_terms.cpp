#include <algorithm>

#include "optimizer/rewrites/passes.h"

namespace asterism::pass {
namespace {

/// Collects the constants of `?v = <a> || ?v IN (<b>, <c>)`, where equal means the same term.
class Enumeration {
 public:
  bool collect(const Expr& expression) {
    const auto* form = std::get_if<expr::Call>(&expression.form);
    if (form == nullptr) return false;
    const std::vector<Expr>& arguments = form->arguments;
    const bool any_term = form->function == Function::same_term;
    switch (form->function) {
      case Function::logical_or:
        return std::ranges::all_of(arguments, [&](const Expr& argument) { return collect(argument); });
      case Function::equal:
      case Function::same_term:
        return add(arguments[0], arguments[1], any_term) || add(arguments[1], arguments[0], any_term);
      case Function::in:
        return arguments.size() > 1 && std::all_of(arguments.begin() + 1, arguments.end(), [&](const Expr& option) {
                 return add(arguments[0], option, false);
               });
      default: return false;
    }
  }

  const ConstantRows& rows() const { return rows_; }

 private:
  bool add(const Expr& left, const Expr& right, bool any_term) {
    const auto* variable = std::get_if<Variable>(&left.form);
    const auto* constant = std::get_if<Constant>(&right.form);
    if (variable == nullptr || constant == nullptr) return false;
    const Term& term = *constant->term;
    // Only an IRI or a string is equal to nothing but itself.
    if (!any_term && !term.datatype.empty()) return false;
    if (rows_.columns.empty()) rows_.columns = {*variable};
    if (rows_.columns.front() != *variable) return false;
    if (seen_.insert(term.view()).second) {
      rows_.cells.emplace_back(*constant);
      ++rows_.count;
    }
    return true;
  }

  ConstantRows rows_;
  std::set<TermView> seen_;
};

/// Whether the rows have the order of an ORDER BY, which a join would lose.
bool is_ordered(const Logical& node) {
  if (const auto* select = std::get_if<logical::Select>(&node.form)) {
    return !select->order.empty() || is_ordered(*select->input);
  }
  if (const auto* extend = std::get_if<logical::Extend>(&node.form)) return is_ordered(*extend->input);
  const auto* joined = std::get_if<logical::Conjunction>(&node.form);
  return joined != nullptr && joined->only_filters() && is_ordered(*joined->parts.front());
}

}  // namespace

LogicalRef tabulate_listed_terms(const LogicalRef& node, QueryVocabulary& /*vocabulary*/) {
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  if (form == nullptr || form->filters.empty() || is_ordered(*node)) return node;

  logical::Conjunction conjunction{form->triples, form->closures, form->parts};
  for (const Expr& filter : form->filters) {
    Enumeration enumeration;
    if (enumeration.collect(filter) && node->certain.has(enumeration.rows().columns.front())) {
      conjunction.parts.push_back(make_logical(logical::Table{enumeration.rows()}));
    } else {
      conjunction.filters.push_back(filter);
    }
  }
  return conjunction.parts.size() == form->parts.size() ? node : make_logical(std::move(conjunction));
}

}  // namespace asterism::pass
