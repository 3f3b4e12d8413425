#pragma once

#include "index/load/load.h"

namespace asterism {

/// What it takes to build a store again, in the newest format, in its own place.
struct Rebuilding {
  StatementFeed feed;
  BuildOptions options;
};

/// The store keeps its shards, partitioner, prefixes and indexed paths, and gets those of the options too.
/// Throws unless all its shards are on this disk.
Rebuilding plan_rebuilding(const std::filesystem::path& folder, BuildOptions options);

}  // namespace asterism
