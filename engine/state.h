#pragma once

#include <memory>

#include "engine/engine.h"
#include "engine/host/resources.h"
#include "engine/host/watchdog.h"
#include "engine/job/master.h"
#include "engine/query/kept_indexes.h"
#include "engine/query/plan_cache.h"

// What the public classes hide.
namespace asterism {

struct Engine::State {
  /// An embedded engine has no transport.
  State(const EngineOptions& options, std::unique_ptr<Transport> transport)
      : verify_code(options.verify_code), resources(options) {
    if (transport) master.emplace(std::move(transport));
  }

  /// Rank 0 of a job whose ranks talk through any transport.
  static Engine lead(const EngineOptions& options, std::unique_ptr<Transport> transport) {
    return Engine(std::make_shared<State>(options, std::move(transport)));
  }

  uint32_t workers() const { return master ? master->workers() : 0; }

  bool verify_code;
  Resources resources;
  Watchdog watchdog;
  std::optional<job::Master> master;
};

struct Database::State {
  State(std::shared_ptr<Engine::State> owner, std::shared_ptr<const Store> opened)
      : engine(std::move(owner)), store(std::move(opened)), indexes(store, engine->resources.kept_indexes) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (engine->master) engine->master->tell_all({job::Kind::close, number});
  }

  Placement placement() const { return {store->shard_count(), engine->workers()}; }

  std::shared_ptr<Engine::State> engine;
  std::shared_ptr<const Store> store;
  uint64_t number = 0;  ///< By which the workers know the store.
  KeptIndexes indexes;
  std::atomic<uint64_t> built_indexes{0};  ///< Numbers them, where no master does.
  PlanCache plans;
};

}  // namespace asterism
