#include <fmt/format.h>

#include <memory>
#include <string>

#include "bench/driver/driver.h"
#include "bench/driver/sinks.h"
#include "bench/driver/timing.h"
#include "bench/measure/loops.h"
#include "bench/measure/update_requests.h"

namespace asterism::bench {
namespace {

/// The store stays open, so that a warm loop pays for no page faults.
const Store& opened_once(const std::string& folder) {
  static const auto store = Store::open(folder);
  return *store;
}

std::string time_loop(const OpenStore& opened, std::istream& request) {
  const Store& store = opened_once(opened.folder);
  std::string name;
  request >> name;
  return median_run(request, [&] {
    ChecksumSink sink;
    const double total = milliseconds([&] { run_loop(name, store, sink); });
    return TimedRun{total, checksum_members(sink.rows(), sink.checksum())};
  });
}

std::string count_triples(const OpenStore& opened, std::istream& /*request*/) {
  const TripleCounts counts = opened_once(opened.folder).statistics().totals();
  return fmt::format(R"("triples": {}, "largest_shard": {})", counts.triples, counts.largest_subject_share);
}

}  // namespace
}  // namespace asterism::bench

int main(int argc, char** argv) {
  using namespace asterism::bench;
  return run_driver(
      {argv + 1, argv + argc},
      {{"loop", "loop NAME [MS]                  as `cells`, by the hand-written loop for W1, P1, L3 or L5", time_loop},
       {"sizes", "sizes                           also count the largest shard's triples, by subject", count_triples},
       {"update", "update FILE                     run an update", time_update},
       {"commits", "commits N [<PROPERTY>]          commit N times one triple, beside plain syncs", time_commits},
       {"mixed", "mixed FILE                      run each line, a query or an update, and time the queries",
        time_mixed}});
}
