#pragma once

#include "index/load/load.h"
#include "index/store/mapped_store.h"

// What it takes to build a store again from its own triples.

namespace asterism {

/// The store keeps its shards, partitioner, replication and indexed paths, and gets the paths of the options too.
BuildOptions options_to_rebuild(const storage::MappedStore& store, BuildOptions options);

/// Passes on all triples, on the threads of the options. All the store's shards must be on this disk.
ReadSummary feed_from_store(const Store& store, const ReadOptions& options, StatementSink& sink);

}  // namespace asterism
