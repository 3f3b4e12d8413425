#include <algorithm>

#include "optimizer/rewrites/passes.h"

namespace asterism::pass {

LogicalRef drop_implied_guards(const LogicalRef& node, QueryVocabulary& /*vocabulary*/) {
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  if (form == nullptr) return node;

  const auto is_implied = [&](const Expr& filter) {
    const auto* guard = std::get_if<expr::NodeGuard>(&filter.form);
    if (guard == nullptr) return false;
    const auto is_end = [&](const Slot& slot) { return variable_of(slot) && guard->ends.has(*variable_of(slot)); };
    return std::ranges::any_of(form->triples, [&](const Box<TriplePattern>& triple) {
      return (is_end(triple->subject) || is_end(triple->object)) && triple->graph == guard->graph;
    });
  };
  if (std::ranges::none_of(form->filters, is_implied)) return node;

  logical::Conjunction unguarded = *form;
  std::erase_if(unguarded.filters, is_implied);
  return make_logical(std::move(unguarded));
}

}  // namespace asterism::pass
