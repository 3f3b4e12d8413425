#pragma once

#include <algorithm>

#include "codegen/jit/code_cache.h"
#include "engine/host/machine.h"
#include "engine/options.h"
#include "runtime/memory.h"
#include "runtime/scheduling/crew.h"
#include "runtime/spill/spill_space.h"

namespace asterism {

/// What the loads and queries of one rank share.
struct Resources {
  /// By default it takes its part of a host that has that many workers.
  explicit Resources(const EngineOptions& options, unsigned workers_on_host = 1)
      : spill_space({options.spill_folder, options.spill_limit, workers_on_host, options.force_spilling}),
        memory(options.memory_limit ? *options.memory_limit : usable_memory() / 2 / workers_on_host, &spill_space),
        kept_indexes(memory.limit() / 4),
        workforce(options.threads ? *options.threads : std::max(1U, usable_cores() / workers_on_host)) {}

  SpillSpace spill_space;
  MemoryBudget memory;
  MemoryBudget kept_indexes;  ///< Their part of that memory. The master keeps this account for its fullest worker.
  codegen::CodeCache code;
  Workforce workforce;
};

}  // namespace asterism
