#include "optimizer/logical/rewrites.h"

#include <algorithm>
#include <set>

namespace asterism {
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

LogicalRef apply_conjunct(const LogicalRef& input, const Expr& conjunct);

/// Whether the rows have the order of an ORDER BY, which a join would lose.
bool is_ordered(const Logical& node) {
  if (const auto* select = std::get_if<logical::Select>(&node.form))
    return !select->order.empty() || is_ordered(*select->input);
  if (const auto* extend = std::get_if<logical::Extend>(&node.form)) return is_ordered(*extend->input);
  const auto* joined = std::get_if<logical::Conjunction>(&node.form);
  return joined != nullptr && joined->triples.empty() && joined->closures.empty() && joined->parts.size() == 1 &&
         is_ordered(*joined->parts.front());
}

/// The input with the conjunct below its top operator, or null where that would change the result.
LogicalRef sink_conjunct(const LogicalRef& input, const Expr& conjunct) {
  if (!is_deterministic(conjunct)) return nullptr;
  const VariableSet needed = mentioned_variables(conjunct) & input->variables;
  logical::Form form = input->form;
  const auto sink_into = [&](LogicalRef& child) {
    if (needed.empty() || !child->certain.includes(needed)) return false;
    child = apply_conjunct(child, conjunct);
    return true;
  };
  bool sunk = false;
  if (auto* optional = std::get_if<logical::Optional>(&form)) {
    sunk = sink_into(optional->left);
  } else if (auto* minus = std::get_if<logical::Minus>(&form)) {
    sunk = sink_into(minus->left);
  } else if (auto* extend = std::get_if<logical::Extend>(&form)) {
    sunk = sink_into(extend->input);
  } else if (auto* choice = std::get_if<logical::Union>(&form); choice != nullptr && !has_exists(conjunct)) {
    for (LogicalRef& part : choice->parts) part = apply_conjunct(part, conjunct);
    sunk = true;
  } else if (needed != mentioned_variables(conjunct) || has_exists(conjunct)) {
    // Below a subquery or a grouping, it would see variables that are hidden from it.
  } else if (auto* select = std::get_if<logical::Select>(&form)) {
    sunk = select->offset == 0 && !select->limit && sink_into(select->input);
  } else if (auto* group = std::get_if<logical::Group>(&form)) {
    sunk = VariableSet(group->keys).includes(needed) && sink_into(group->input);
  }
  return sunk ? make_logical(std::move(form)) : nullptr;
}

LogicalRef apply_conjunct(const LogicalRef& input, const Expr& conjunct) {
  if (LogicalRef sunk = sink_conjunct(input, conjunct)) return sunk;
  const auto* existing = std::get_if<logical::Conjunction>(&input->form);
  logical::Conjunction conjunction = existing != nullptr ? *existing : logical::Conjunction{.parts = {input}};
  Enumeration enumeration;
  if (enumeration.collect(conjunct) && input->certain.has(enumeration.rows().columns.front()) && !is_ordered(*input)) {
    conjunction.parts.push_back(make_logical(logical::Table{enumeration.rows()}));
  } else {
    conjunction.filters.push_back(conjunct);
  }
  return make_logical(std::move(conjunction));
}

bool guard_is_implied(const Expr& filter, const logical::Conjunction& conjunction) {
  const auto* guard = std::get_if<expr::NodeGuard>(&filter.form);
  if (guard == nullptr) return false;
  const auto is_end = [&](const Slot& slot) { return variable_of(slot) && guard->ends.has(*variable_of(slot)); };
  return std::ranges::any_of(conjunction.triples, [&](const Box<TriplePattern>& triple) {
    return (is_end(triple->subject) || is_end(triple->object)) && triple->graph == guard->graph;
  });
}

template <class T>
void append_all(std::vector<T>& to, const std::vector<T>& from) {
  to.insert(to.end(), from.begin(), from.end());
}

}  // namespace

void join_into(logical::Conjunction& conjunction, const LogicalRef& part) {
  const auto* inner = std::get_if<logical::Conjunction>(&part->form);
  if (inner == nullptr || !part->scoped.empty() || !std::ranges::all_of(inner->filters, is_deterministic)) {
    conjunction.parts.push_back(part);
    return;
  }
  append_all(conjunction.triples, inner->triples);
  append_all(conjunction.closures, inner->closures);
  append_all(conjunction.parts, inner->parts);
  append_all(conjunction.filters, inner->filters);
}

LogicalRef finish_conjunction(logical::Conjunction conjunction) {
  std::erase_if(conjunction.filters, [&](const Expr& filter) { return guard_is_implied(filter, conjunction); });
  if (conjunction.triples.empty() && conjunction.closures.empty() && conjunction.filters.empty() &&
      conjunction.parts.size() == 1) {
    return conjunction.parts.front();
  }
  return make_logical(std::move(conjunction));
}

void add_conjuncts(std::vector<Expr>& conjuncts, const Expr& condition) {
  const auto* form = std::get_if<expr::Call>(&condition.form);
  if (form == nullptr || form->function != Function::logical_and) return conjuncts.push_back(condition);
  for (const Expr& argument : form->arguments) add_conjuncts(conjuncts, argument);
}

LogicalRef apply_filter(const LogicalRef& input, const Expr& condition) {
  std::vector<Expr> conjuncts;
  add_conjuncts(conjuncts, condition);
  LogicalRef result = input;
  for (const Expr& conjunct : conjuncts) result = apply_conjunct(result, conjunct);
  return result;
}

LogicalRef first_rows_of(const LogicalRef& input, uint64_t count) {
  const auto* optional = std::get_if<logical::Optional>(&input->form);
  if (optional == nullptr) return input;
  const LogicalRef left =
      make_logical(logical::Select{.input = optional->left, .projection = optional->left->variables, .limit = count});
  return make_logical(logical::Optional{left, optional->right, optional->condition});
}

}  // namespace asterism
