#pragma once

#include "engine/update/compactor.h"
#include "engine/update/relabeller.h"

namespace asterism {

/// What a Database hides.
struct Database::State {
  State(std::shared_ptr<Engine::State> engine, const job::Place& place, const OpenOptions& options)
      : history(std::move(engine), place), relabeller(history), compactor(history, options) {
    if (options.claims_store) history.take_turn(options.stop);
  }

  History history;
  Relabeller relabeller;
  Compactor compactor;
};

}  // namespace asterism
