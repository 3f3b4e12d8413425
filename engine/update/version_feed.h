#pragma once

#include "engine/version.h"

namespace asterism {

/// Passes on all prefixes and triples, wherever the shards are. It first verifies the store at that place on every
/// disk, as damage must not be copied into files whose checksums are right.
ReadSummary feed_from_version(const Version& version, const job::Place& place, const ReadOptions& options,
                              StatementSink& sink);

}  // namespace asterism
