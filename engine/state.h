#pragma once

#include <memory>

#include "engine/engine.h"
#include "engine/host/resources.h"
#include "engine/host/watchdog.h"
#include "engine/job/master.h"

// What an Engine hides.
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

}  // namespace asterism
