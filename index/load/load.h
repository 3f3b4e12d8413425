#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "frontend/rdf/reader.h"
#include "index/ids.h"
#include "index/partitioner.h"

namespace asterism {

struct BuildOptions {
  ReadOptions read;  ///< Its threads and its stop signal hold for the whole load.
  uint32_t shards = 1;
  Partitioner partitioner = Partitioner::metis;
  std::optional<double> replication;  ///< See choose_copies.
  bool replace = false;
  /// False for a store that lives only as long as this process, which then does not wait for the disk.
  bool durable = true;
  std::optional<uint64_t> memory_limit;  ///< Past it, the load spills to disk. By default half the machine's memory.
  std::optional<IdWidth> id_width;       ///< By default the narrowest that fits.
  /// Paths whose closures get a stored reachability index too. They may use the data's prefixes.
  std::vector<std::string> index_paths;
  /// Told of each step after reading.
  std::function<void(std::string_view step)> on_step;
  /// Gets the folder of the complete store, on the master, just before it takes its name.
  std::function<void(const std::filesystem::path& staged)> before_publishing;
};

struct BuildSummary {
  ReadSummary read;
  uint64_t triples = 0;  ///< Distinct, over all graphs.
  uint64_t terms = 0;
  uint64_t bytes = 0;
};

/// Passes statements to a sink under the rules of StatementSink.
using StatementFeed = std::function<ReadSummary(StatementSink& sink)>;

/// Builds a store, which appears whole or not at all.
BuildSummary build_store(const std::filesystem::path& folder, const StatementFeed& feed, const BuildOptions& options);

}  // namespace asterism
