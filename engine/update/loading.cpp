#include "engine/update/loading.h"

#include <algorithm>

#include "engine/job/load_link.h"
#include "engine/update/fetching.h"

namespace asterism {

ReadOptions read_options(const LoadOptions& options, unsigned threads) {
  return {.format = options.format,
          .base = options.base,
          .strict = options.strict,
          .skip_invalid = options.skip_invalid,
          .threads = threads,
          .stop = options.stop,
          .on_warning = options.on_warning,
          .on_progress = options.on_progress,
          .contexts = options.contexts,
          .fetch_context = context_fetcher(options.allowed_services, options.stop)};
}

Loading::Loading(Engine::State& engine, job::Place place) : engine_(engine), place_(std::move(place)) {
  if (place_.temporary) temporary_.emplace(place_.path);
}

Loading::~Loading() {
  if (request_ != 0) engine_.master->tell_all({job::Kind::discard, request_});
}

BuildOptions Loading::build_options(const LoadOptions& options) const {
  return {.read = read_options(options, engine_.resources.workforce.threads),
          .shards = options.shards.value_or(std::clamp(engine_.workers(), 1U, max_shards)),
          .partitioner = options.partitioner,
          .replication = options.replication,
          .replace = options.replace,
          .durable = !place_.temporary,
          .memory_limit = engine_.resources.memory.limit(),
          .index_paths = options.index_paths,
          .on_step = options.on_step};
}

LoadReport Loading::run(const std::vector<RdfSource>& sources, const LoadOptions& options) {
  const BuildOptions build = build_options(options);
  return run([&](StatementSink& sink) { return read_rdf(sources, build.read, sink); }, build);
}

LoadReport Loading::run(const StatementFeed& feed, const BuildOptions& build) {
  const BuildSummary built = engine_.master ? with_workers(feed, build) : build_store(place_.folder(), feed, build);
  return {built.read.statements, built.read.skipped, built.triples, built.terms, built.bytes};
}

BuildSummary Loading::with_workers(const StatementFeed& feed, const BuildOptions& options) {
  job::Master& master = *engine_.master;
  job::Master::Request request(master, job::Kind::load, to_bytes(place_.absolute()), master.workers());
  request_ = request.number();
  job::LoadLink link(master.transport(), request_);
  BuildSummary summary;
  request.listening(
      {[&](uint32_t from, job::Kind kind, std::string payload) { link.deliver(from, kind, std::move(payload)); },
       [&](uint32_t from, const Error& error) { link.abandon(from, error); }},
      [&] { summary = build_store_as_master(place_.folder(), feed, options, link); });
  request.answers();
  return summary;
}

}  // namespace asterism
