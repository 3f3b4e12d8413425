#include "engine/update/draft.h"

#include <fmt/format.h>

#include <random>

namespace asterism {

void Draft::apply(WantedChanges wanted, std::vector<NewPrefix> prefixes) {
  ChangeSet changes = effects_of(std::move(wanted), version->snapshot(),
                                 [&](const BaseQuestions& questions) { return version->probe(questions); });
  changes.prefixes = std::move(prefixes);
  if (changes.is_empty()) return;
  Version::Pointer next = std::make_shared<Version>(*version, changes);
  steps.push_back(std::move(changes));
  version = std::move(next);
}

void ChangeCollector::add(const Quad& quad, bool is_inserted) {
  // A change is copied on its way to a tier and to the log, and often brings a term.
  constexpr uint64_t bytes_for_each = 256;
  constexpr size_t charged_at_once = 1024;
  std::vector<Quad>& quads = is_inserted ? wanted_.inserted : wanted_.deleted;
  if (quads.size() % charged_at_once == charged_at_once - 1) memory_.grow(charged_at_once * bytes_for_each);
  quads.push_back(quad);
}

std::string new_blank_scope() {
  std::random_device random;
  return fmt::format("u{:08x}{:08x}{:08x}", random(), random(), random());
}

UpdateReport describe_changes(const ChangeSet& changes, const Store& after, size_t listed) {
  UpdateReport report;
  std::string scratch;
  const auto term = [&](TermId id) { return Term::copy_of(after.dictionary().decode(id, scratch)); };
  for (const auto& [quad, is_added] : changes.quads) {
    ++(is_added ? report.inserted : report.deleted);
    if (report.listed.size() == listed) continue;
    report.listed.push_back({is_added, term(quad.subject), term(quad.property), term(quad.object),
                             quad.graph != TermId::none ? std::optional(term(quad.graph)) : std::nullopt});
  }
  return report;
}

}  // namespace asterism
