#include "engine/query/index_wishes.h"

#include "engine/host/index_building.h"

namespace asterism {
namespace {

struct BuiltIndex {
  KeptIndex index;
  uint64_t bytes = 0;  ///< On the rank that has most of it.
};

BuiltIndex build_embedded_index(const Version& version, const IndexOrder& order, const StopSignal& stop) {
  const IndexBuilding building(version.snapshot(), order, version.placement(), version.engine().resources, stop);
  KeptIndex index = building.build(building.summarize());
  const uint64_t bytes = index.figures.bytes;
  return {std::move(index), bytes};
}

std::vector<std::string> answers_in_time(job::Master::Request& request, Watchdog::Watch& watch) {
  watch.during([&] { request.wait(); }, [&](const std::exception_ptr&) { request.stop(); });
  watch.stop().check();
  return request.answers();
}

BuiltIndex build_index_on_workers(const Version& version, const IndexOrder& order, Watchdog::Watch& watch) {
  job::Master& master = *version.engine().master;
  const uint32_t hosts = version.placement().hosts();
  job::IndexRequest wanted{version.number(), order};
  job::Master::Request first(master, job::Kind::summarize_path, to_bytes(wanted), hosts);
  for (const std::string& answer : answers_in_time(first, watch))
    std::ranges::move(from_bytes<std::vector<ShardSummary>>(answer), std::back_inserter(wanted.summaries));

  job::Master::Request second(master, job::Kind::keep_index, to_bytes(wanted), hosts);
  BuiltIndex built{{order.id, order.graph.key(), order.is_replicated}};
  built.index.number_on_workers = second.number();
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

}  // namespace

void build_index(const Version& version, const IndexedClosure& closure, Pace pace, Watchdog::Watch& watch) try {
  KeptIndexes& indexes = version.edition().indexes;
  const bool is_replicated = is_worth_replicating(closure.graph, version.snapshot());
  const IndexOrder order{.id = indexes.id_for(closure.key, is_replicated),
                         .graph = closure.graph,
                         .is_replicated = is_replicated,
                         .in_background = pace == Pace::background,
                         .stored = figures_to_patch(closure.graph, version.snapshot())};
  BuiltIndex built = version.engine().master ? build_index_on_workers(version, order, watch)
                                             : build_embedded_index(version, order, watch.stop());
  indexes.add(std::move(built.index), closure.graph, version.snapshot(), built.bytes);
} catch (const Error& error) {
  if (error.kind() != ErrorKind::limit || watch.stop().raised()) throw;
  // A search needs only the part of the graph that its sources reach.
  version.edition().indexes.refuse(closure.key);
}

bool build_wanted_indexes(const Version& version, const QueryPlan& plan, Watchdog::Watch& watch) {
  version.edition().closures.note_run(plan, *version.edition().base);
  const std::vector<const IndexWish*> due = version.edition().indexes.note_run(plan, version.snapshot());
  for (auto wish = due.begin(); wish != due.end(); ++wish) {
    try {
      const IndexedClosure closure{(*wish)->graph, (*wish)->key};
      build_index(version, closure, Pace::all_threads, watch);
      version.edition().indexes.drop_outdated(closure.key, version.snapshot());
      version.edition().closures.note_read(closure);
    } catch (...) {
      for (; wish != due.end(); ++wish) version.edition().indexes.postpone((*wish)->key);
      throw;
    }
  }
  return !due.empty();
}

}  // namespace asterism
