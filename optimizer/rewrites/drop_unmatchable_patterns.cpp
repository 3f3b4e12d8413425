#include <algorithm>

#include "frontend/vocabulary.h"
#include "optimizer/rewrites/passes.h"

namespace asterism::pass {

LogicalRef drop_unmatchable_patterns(const LogicalRef& node, QueryVocabulary& vocabulary) {
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  if (form == nullptr) return node;

  const auto is_absent = [&](const Slot& slot) {
    return variable_of(slot) == nullptr && vocabulary.facts().is_absent(std::get<Constant>(slot));
  };
  const auto has_absent = [&](const Box<TriplePattern>& triple) {
    return is_absent(triple->predicate) || is_absent(triple->subject) || is_absent(triple->object);
  };
  const auto is_false = [](const Expr& filter) {
    const auto* constant = std::get_if<Constant>(&filter.form);
    return constant != nullptr && *constant->term == Term::literal("false", vocabulary::xsd_boolean);
  };
  if (std::ranges::none_of(form->filters, is_false) && std::ranges::none_of(form->triples, has_absent)) return node;
  return make_logical(logical::Table{ConstantRows{node->variables.list()}});
}

}  // namespace asterism::pass
