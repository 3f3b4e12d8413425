#include "optimizer/logical/rdfs_schema.h"

namespace asterism {

std::set<Term> RdfsSchema::with_subproperties(const Term& property) const {
  std::set<Term> found{property};
  for (std::vector<const Term*> open{&property}; !open.empty();) {
    const auto below = direct_subproperties.find(*open.back());
    open.pop_back();
    if (below == direct_subproperties.end()) continue;
    for (const Term& subproperty : below->second) {
      if (found.insert(subproperty).second) open.push_back(&subproperty);
    }
  }
  // A blank node may link two properties, but no triple has it as its own.
  std::erase_if(found, [](const Term& term) { return term.kind != TermKind::iri; });
  return found;
}

}  // namespace asterism
