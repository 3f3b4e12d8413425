#include "engine/query/index_wishes.h"

#include "engine/host/index_building.h"

namespace asterism {
namespace {

struct BuiltIndex {
  KeptIndex index;
  uint64_t bytes = 0;  ///< On the rank that has most of it.
};

BuiltIndex build_embedded_index(const Version& version, const IndexWish& wish, const StopSignal& stop) {
  IndexBuilding building(version.snapshot(), wish.graph, is_worth_replicating(wish.graph, version.snapshot()),
                         version.placement(), version.engine().resources, stop);
  KeptIndex index = building.build(++version.edition().built_indexes, building.summarize());
  const uint64_t bytes = index.figures.bytes;
  return {std::move(index), bytes};
}

std::vector<std::string> answers_in_time(job::Master::Request& request, Watchdog::Watch& watch) {
  watch.during([&] { request.wait(); }, [&](const std::exception_ptr&) { request.stop(); });
  watch.stop().check();
  return request.answers();
}

BuiltIndex build_index_on_workers(const Version& version, const IndexWish& wish, Watchdog::Watch& watch) {
  job::Master& master = *version.engine().master;
  const uint32_t hosts = version.placement().hosts();
  job::IndexRequest wanted{version.number(), wish.graph, is_worth_replicating(wish.graph, version.snapshot())};
  job::Master::Request first(master, job::Kind::summarize_path, to_bytes(wanted), hosts);
  for (const std::string& answer : answers_in_time(first, watch))
    std::ranges::move(from_bytes<std::vector<ShardSummary>>(answer), std::back_inserter(wanted.summaries));

  job::Master::Request second(master, job::Kind::keep_index, to_bytes(wanted), hosts);
  BuiltIndex built{{TermId{first_kept_path + second.number()}, wish.key, wanted.is_replicated}};
  // A query holds the index until its workers have answered, so none of them drops it too early.
  built.index.upkeep.emplace_back(
      nullptr, [&master, number = second.number()](void*) { master.tell_all({job::Kind::drop_index, number}); });
  for (const std::string& answer : answers_in_time(second, watch)) {
    const auto figures = from_bytes<ReachFigures>(answer);
    if (built.index.is_replicated) built.index.figures = {};
    built.index.figures += figures;
    built.bytes = std::max(built.bytes, figures.bytes);
  }
  return built;
}

void build_index(const Version& version, const IndexWish& wish, Watchdog::Watch& watch) try {
  BuiltIndex built = version.engine().master ? build_index_on_workers(version, wish, watch)
                                             : build_embedded_index(version, wish, watch.stop());
  version.edition().indexes.add(std::move(built.index), wish.graph, version.snapshot(), built.bytes);
} catch (const Error& error) {
  if (error.kind() != ErrorKind::limit || watch.stop().raised()) throw;
  // A search needs only the part of the graph that its sources reach.
  version.edition().indexes.refuse(wish.key);
}

}  // namespace

bool build_wanted_indexes(const Version& version, const QueryPlan& plan, Watchdog::Watch& watch) {
  const std::vector<const IndexWish*> due = version.edition().indexes.note_run(plan, version.snapshot());
  for (auto wish = due.begin(); wish != due.end(); ++wish) {
    try {
      build_index(version, **wish, watch);
    } catch (...) {
      for (; wish != due.end(); ++wish) version.edition().indexes.postpone((*wish)->key);
      throw;
    }
  }
  return !due.empty();
}

}  // namespace asterism
