#include "optimizer/search/join_filter.h"

namespace asterism {
namespace {

/// Whether a pattern keeps the variable to terms that are equal to nothing but themselves.
bool has_one_spelling(Variable variable, const std::vector<Relation>& relations, Facts& facts) {
  const auto is_it = [&](const Slot& slot) { return variable_of(slot) != nullptr && *variable_of(slot) == variable; };
  return std::ranges::any_of(relations, [&](const Relation& relation) {
    const auto* triple = std::get_if<TripleEstimate>(&relation.form);
    if (triple == nullptr) return false;
    const TriplePattern& pattern = *triple->pattern;
    if (is_it(pattern.subject) || is_it(pattern.predicate)) return true;
    const auto* property = std::get_if<Constant>(&pattern.predicate);
    return is_it(pattern.object) && property != nullptr && facts.prove(fact::NoSpelledObjects{property->id});
  });
}

bool equates_terms(const Expr& condition, const std::vector<Relation>& relations, Facts& facts) {
  const expr::Call* test = as_comparison(condition);
  if (test == nullptr || (test->function != Function::equal && test->function != Function::same_term)) return false;
  const auto is_variable = [](const Expr& side) { return std::holds_alternative<Variable>(side.form); };
  const std::vector<Variable> sides = mentioned_variables(condition).list();
  if (!std::ranges::all_of(test->arguments, is_variable) || sides.size() != 2) return false;
  return test->function == Function::same_term || has_one_spelling(sides[0], relations, facts) ||
         has_one_spelling(sides[1], relations, facts);
}

}  // namespace

std::vector<JoinFilter> join_filters(const std::vector<Expr>& conditions, std::vector<Relation>& relations,
                                     SearchContext& context) {
  std::vector<JoinFilter> filters;
  for (const Expr& condition : conditions) {
    filters.push_back({condition, mentioned_variables(condition), selectivity(condition),
                       equates_terms(condition, relations, context.facts)});
  }
  return filters;
}

}  // namespace asterism
