#pragma once

#include <string_view>

#include "frontend/results/result_sink.h"
#include "index/store/store.h"

namespace asterism::bench {

/// Answers W1, P1, L3 or L5 with a hand-written loop on one thread: the limit that generated code is held against.
/// `PROPERTY|TARGET`, with two IRIs, asks for the distances to that vertex. The cells are stored ids, and the blocks
/// have no resolver.
void run_loop(std::string_view query, const Store& store, ResultSink& sink);

}  // namespace asterism::bench
