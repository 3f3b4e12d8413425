#include "engine/engine.h"

#include "engine/host/stores.h"
#include "engine/host/temporary_folder.h"
#include "engine/job/load_link.h"
#include "engine/job/worker.h"
#include "engine/state.h"
#include "index/load/compaction.h"
#include "index/store/inspect.h"

namespace asterism {
namespace {

/// The workers may have been started in other folders.
job::Place for_workers(const job::Place& place) {
  return place.temporary ? place : job::Place{std::filesystem::absolute(place.path)};
}

/// One load, on all ranks. Their temporary folders last as long as this.
class Loading {
 public:
  Loading(Engine::State& engine, job::Place place) : engine_(engine), place_(std::move(place)) {
    if (place_.temporary) temporary_.emplace(place_.path);
  }
  Loading(const Loading&) = delete;
  Loading& operator=(const Loading&) = delete;
  ~Loading() {
    if (request_ != 0) engine_.master->tell_all({job::Kind::discard, request_});
  }

  LoadReport run(const std::vector<RdfSource>& sources, const LoadOptions& options) {
    const BuildOptions build = build_options(options);
    const StatementFeed feed = [&](StatementSink& sink) { return read_rdf(sources, build.read, sink); };
    return run(feed, build);
  }

  LoadReport compact(const CompactOptions& options) {
    const Rebuilding rebuilding = plan_rebuilding(
        place_.folder(),
        build_options({.stop = options.stop, .on_step = options.on_step, .index_paths = options.index_paths}));
    return run(rebuilding.feed, rebuilding.options);
  }

 private:
  LoadReport run(const StatementFeed& feed, const BuildOptions& build) {
    const BuildSummary built = engine_.master ? with_workers(feed, build) : build_store(place_.folder(), feed, build);
    return {built.read.statements, built.read.skipped, built.triples, built.terms, built.bytes};
  }

  BuildOptions build_options(const LoadOptions& options) const {
    return {.read = {options.format, options.base, options.strict, options.skip_invalid,
                     engine_.resources.workforce.threads, options.stop, options.on_warning, options.on_progress},
            .shards = options.shards.value_or(std::clamp(engine_.workers(), 1U, max_shards)),
            .partitioner = options.partitioner,
            .replication = options.replication,
            .replace = options.replace,
            .durable = !place_.temporary,
            .memory_limit = engine_.resources.memory.limit(),
            .index_paths = options.index_paths,
            .on_step = options.on_step};
  }

  BuildSummary with_workers(const StatementFeed& feed, const BuildOptions& options) {
    job::Master& master = *engine_.master;
    job::Master::Request request(master, job::Kind::load, to_bytes(for_workers(place_)), master.workers());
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

  Engine::State& engine_;
  job::Place place_;
  std::optional<TemporaryFolder> temporary_;
  uint64_t request_ = 0;
};

Database open_database(const std::shared_ptr<Engine::State>& engine, const job::Place& place) {
  auto state = std::make_shared<Database::State>(engine, Store::open(place.folder()));
  state->store->statistics();
  require_shards(*state->store, state->placement());
  if (engine->master) {
    const job::OpenRequest wanted{for_workers(place), state->store->fingerprint()};
    job::Master::Request request(*engine->master, job::Kind::open, to_bytes(wanted), state->placement().hosts());
    state->number = request.number();
    request.answers();
  }
  return Database(std::move(state));
}

EngineOptions checked(const EngineOptions& options) {
  if (options.threads == 0U) throw Error(ErrorKind::usage, "an engine needs at least one thread");
  return options;
}

}  // namespace

Engine::Engine(const EngineOptions& options) : state_(std::make_shared<State>(checked(options), nullptr)) {}

std::optional<Engine> Engine::join_job(const EngineOptions& options) {
  checked(options);
  if (!launched_rank()) return Engine(options);
  std::unique_ptr<Transport> transport = make_mpi_transport();
  if (transport->size() == 1) return Engine(options);
  if (transport->rank() == 0) return State::lead(options, std::move(transport));
  job::serve_as_worker(*transport, options);
  return std::nullopt;
}

LoadReport Engine::load(const std::filesystem::path& store, const std::vector<RdfSource>& sources,
                        const LoadOptions& options) const {
  return Loading(*state_, {store}).run(sources, options);
}

LoadReport Engine::compact(const std::filesystem::path& store, const CompactOptions& options) const {
  return Loading(*state_, {store}).compact(options);
}

Database Engine::open(const std::filesystem::path& store) const { return open_database(state_, {store}); }

Database Engine::open_files(const std::vector<RdfSource>& sources, const LoadOptions& options,
                            LoadReport* report) const {
  const job::Place place{TemporaryFolder::new_name(), true};
  Loading loading(*state_, place);
  const LoadReport loaded = loading.run(sources, options);
  if (report != nullptr) *report = loaded;
  return open_database(state_, place);
}

unsigned Engine::worker_count() const { return state_->workers(); }

std::optional<unsigned> job_rank() { return launched_rank(); }

bool is_store(const std::filesystem::path& path) { return is_store_folder(path); }

std::string_view version() { return ASTERISM_VERSION; }

}  // namespace asterism
