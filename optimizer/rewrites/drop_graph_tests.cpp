#include <algorithm>

#include "optimizer/logical/closure_index.h"
#include "optimizer/rewrites/passes.h"

namespace asterism::pass {

LogicalRef drop_graph_tests(const LogicalRef& node, QueryVocabulary& vocabulary) {
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  const auto tests_in_vain = [&](const Box<TriplePattern>& triple) {
    const auto* property = std::get_if<Constant>(&triple->predicate);
    return property != nullptr && !triple->reads_every_graph() &&
           has_whole_property(triple->graph.scope, property->id, vocabulary.facts());
  };
  if (form == nullptr || std::ranges::none_of(form->triples, tests_in_vain)) return node;
  logical::Conjunction widened = *form;
  for (Box<TriplePattern>& triple : widened.triples) {
    if (tests_in_vain(triple)) triple = TriplePattern{triple->subject, triple->predicate, triple->object, {}};
  }
  return make_logical(std::move(widened));
}

}  // namespace asterism::pass
