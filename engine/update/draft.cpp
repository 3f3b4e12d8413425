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
  // A change and the text of a new term are copied on their way to a tier and to the log.
  constexpr uint64_t bytes_for_each = 256;
  constexpr uint64_t copies_of_text = 3;
  constexpr uint64_t charged_at_once = 1 << 18;
  (is_inserted ? wanted_.inserted : wanted_.deleted).push_back(quad);
  const uint64_t bytes =
      (wanted_.inserted.size() + wanted_.deleted.size()) * bytes_for_each + encoder_.text_bytes() * copies_of_text;
  if (bytes >= memory_.held() + charged_at_once) memory_.grow(bytes - memory_.held());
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
