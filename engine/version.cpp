#include "engine/version.h"

#include "engine/host/stores.h"

namespace asterism {

Version::Version(std::shared_ptr<Engine::State> engine, const job::Place& place,
                 std::shared_ptr<const storage::MappedStore> base)
    : edition_(std::make_shared<Edition>(std::move(engine), std::move(base))),
      snapshot_(std::make_shared<Snapshot>(edition_->base)) {
  snapshot_->statistics();
  require_shards(*snapshot_, placement());
  if (this->engine().master)
    make_on_workers(job::Kind::open, to_bytes(job::OpenRequest{place.absolute(), snapshot_->fingerprint()}));
}

Version::Version(const Version& before, const ChangeSet& changes)
    : edition_(before.edition_), snapshot_(std::make_shared<Snapshot>(*before.snapshot_, changes)) {
  // The ids that a failed request had given out may now stand for other terms.
  const auto late_terms_of = [](const Version& version) { return version.snapshot().dictionary().view().late_count; };
  if (std::exchange(edition_->late_terms_in_plans, late_terms_of(*this)) > late_terms_of(before))
    edition_->plans.clear();
  if (!engine().master) return;
  std::string payload = to_bytes(before.number());
  append_bytes(payload, changes);
  make_on_workers(job::Kind::change, payload);
}

void Version::make_on_workers(job::Kind kind, const std::string& payload) {
  job::Master::Request request(*engine().master, kind, payload, placement().hosts());
  on_workers_.master = &*engine().master;
  on_workers_.number = request.number();
  request.answers();
}

BaseAnswers Version::probe(const BaseQuestions& questions) const {
  if (!engine().master) return probe_base(*edition_->base, questions, [](uint32_t) { return true; });
  std::string payload = to_bytes(number());
  append_bytes(payload, questions);
  BaseAnswers sums(questions.quads.size() + questions.uses.size());
  for (const std::string& answer :
       job::Master::Request(*engine().master, job::Kind::probe, payload, placement().hosts()).answers())
    std::ranges::transform(sums, from_bytes<BaseAnswers>(answer), sums.begin(), std::plus());
  return sums;
}

}  // namespace asterism
