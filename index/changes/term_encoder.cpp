#include "index/changes/term_encoder.h"

#include <algorithm>

namespace asterism {

ChangeSet translate_changes(const ChangeSet& changes, const Store& after, const Snapshot& other) {
  TermEncoder encoder(other);
  std::string scratch;
  const auto translate = [&](TermId id, TermId subject = TermId::none) {
    return id == TermId::none ? id : encoder.encode(after.dictionary().decode(id, scratch), subject);
  };
  ChangeSet translated{.prefixes = changes.prefixes};
  for (const auto& [quad, is_added] : changes.quads) {
    const TermId subject = translate(quad.subject);
    translated.quads.push_back(
        {{translate(quad.property), subject, translate(quad.object, subject), translate(quad.graph)}, is_added});
  }
  for (const auto& [use, is_added] : changes.uses)
    translated.uses.push_back({{translate(use.term), use.role}, is_added});
  std::ranges::sort(translated.quads, {}, &Change<Quad>::item);
  std::ranges::sort(translated.uses, {}, &Change<TermUse>::item);
  translated.terms = other.late_terms().after(other.dictionary().view().late_count);
  return translated;
}

}  // namespace asterism
