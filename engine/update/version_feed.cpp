#include "engine/update/version_feed.h"

#include <mutex>

#include "engine/query/answering.h"
#include "index/inspection/inspect.h"
#include "index/load/rebuilding.h"
#include "optimizer/facts/id_search.h"

namespace asterism {
namespace {

/// Takes rows of a subject, a predicate, an object and perhaps a graph.
class StatementRows final : public ResultSink {
 public:
  explicit StatementRows(StatementSink& sink) : sink_(sink) {}

  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override {
    const std::lock_guard lock(mutex_);
    for (size_t row = 0; row < block.rows; ++row) {
      const uint64_t* const cells = block.cells + row * block.stride;
      const auto term = [&](size_t column) { return block.terms->resolve(cells[column], scratch_[column]); };
      sink_.add(0, {term(0), term(1), term(2), cells[3] != 0 ? std::optional(term(3)) : std::nullopt});
    }
  }
  void end() override {}

 private:
  StatementSink& sink_;
  std::mutex mutex_;
  std::array<std::string, 4> scratch_;
};

}  // namespace

ReadSummary feed_from_version(const Version& version, const job::Place& place, const ReadOptions& options,
                              StatementSink& sink) {
  const Snapshot& snapshot = version.snapshot();
  const bool is_all_here = has_all_shards(snapshot);
  if (!place.temporary) {
    std::ignore = verify_store(place.folder(), options.stop);
    if (!is_all_here)
      job::Master::Request(*version.engine().master, job::Kind::verify, to_bytes(place), version.placement().hosts())
          .answers();
  }
  for (const auto& [name, iri] : snapshot.prefixes()) sink.add_prefix(name, iri);
  if (is_all_here) return feed_from_store(snapshot, options, sink);
  StatementRows rows(sink);
  const char* const everything = "SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";
  return {.statements = answer_text(version, everything, rows, {.stop = options.stop}).rows};
}

}  // namespace asterism
