#pragma once

#include "engine/options.h"
#include "runtime/transport/transport.h"

namespace asterism::job {

/// Does what the master asks, until it says to quit.
void serve_as_worker(Transport& transport, const EngineOptions& options);

}  // namespace asterism::job
