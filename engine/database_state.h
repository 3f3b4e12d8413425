#pragma once

#include "engine/update/compactor.h"

namespace asterism {

/// What a Database hides.
struct Database::State {
  State(std::shared_ptr<Engine::State> engine, const job::Place& place, const OpenOptions& options)
      : history(std::move(engine), place), compactor(history, options) {
    if (options.claims_store) history.take_turn(options.stop);
  }

  History history;
  Compactor compactor;
};

}  // namespace asterism
