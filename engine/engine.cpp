#include "engine/engine.h"

#include "engine/database_state.h"
#include "engine/job/worker.h"
#include "engine/public_call.h"
#include "engine/update/loading.h"
#include "index/files/file.h"
#include "index/inspection/inspect.h"

namespace asterism {
namespace {

EngineOptions checked(const EngineOptions& options) {
  if (options.threads == 0U) throw Error(ErrorKind::usage, "an engine needs at least one thread");
  return options;
}

}  // namespace

Engine::Engine(const EngineOptions& options) : state_(std::make_shared<State>(checked(options), nullptr)) {
  // A mistyped folder should not show only when the first large query has run for a while.
  if (options.spill_folder && options.spill_limit != 0U) storage::File::create_nameless(*options.spill_folder);
}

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
  return public_call([&] { return Loading(*state_, {store}).run(sources, options); });
}

LoadReport Engine::compact(const std::filesystem::path& store, const CompactOptions& options) const {
  return open(store).compact(options);
}

Database Engine::open(const std::filesystem::path& store) const { return open(store, {}); }

Database Engine::open(const std::filesystem::path& store, const OpenOptions& options) const {
  return public_call([&] { return Database(std::make_shared<Database::State>(state_, job::Place{store}, options)); });
}

Database Engine::open_files(const std::vector<RdfSource>& sources, const LoadOptions& options,
                            LoadReport* report) const {
  return public_call([&] {
    const job::Place place{TemporaryFolder::new_name(), true};
    Loading loading(*state_, place);
    const LoadReport loaded = loading.run(sources, options);
    if (report != nullptr) *report = loaded;
    return Database(std::make_shared<Database::State>(state_, place, OpenOptions()));
  });
}

unsigned Engine::worker_count() const { return state_->workers(); }

std::optional<unsigned> job_rank() { return launched_rank(); }

bool is_store(const std::filesystem::path& path) { return is_store_folder(path); }

std::string_view version() { return ASTERISM_VERSION; }

}  // namespace asterism
