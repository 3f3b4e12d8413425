#include <algorithm>

#include "optimizer/rewrites/passes.h"

namespace asterism::pass {
namespace {

template <class T>
void append_all(std::vector<T>& to, const std::vector<T>& from) {
  to.insert(to.end(), from.begin(), from.end());
}

/// Whether its filters give the same results when they see the rows of a larger join.
bool can_dissolve(const Logical& part) {
  const auto* inner = std::get_if<logical::Conjunction>(&part.form);
  return inner != nullptr && part.scoped.empty() && std::ranges::all_of(inner->filters, is_deterministic);
}

}  // namespace

LogicalRef flatten_joins(const LogicalRef& node, QueryVocabulary& /*vocabulary*/) {
  const auto* form = std::get_if<logical::Conjunction>(&node->form);
  if (form == nullptr || form->parts.empty()) return node;

  logical::Conjunction flat{.triples = form->triples, .closures = form->closures};
  for (const LogicalRef& part : form->parts) {
    const auto* inner = std::get_if<logical::Conjunction>(&part->form);
    // With nothing beside it, a part's filters see the same rows either way.
    if (inner == nullptr || !(can_dissolve(*part) || form->only_filters())) {
      flat.parts.push_back(part);
      continue;
    }
    append_all(flat.triples, inner->triples);
    append_all(flat.closures, inner->closures);
    append_all(flat.parts, inner->parts);
    append_all(flat.filters, inner->filters);
  }
  append_all(flat.filters, form->filters);
  return make_conjunction(std::move(flat));
}

}  // namespace asterism::pass
