#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "index/load/load.h"

namespace asterism {

/// How the ranks of a load talk. Rank 0 is the master.
///
/// Messages between two ranks arrive whole and in order, and may be larger than 2 GB. `send` may block until its
/// message is received. Workers talk only to the master, and each rank uses the channel from one thread at a time.
class LoadChannel {
 public:
  virtual ~LoadChannel() = default;
  virtual uint32_t rank() const = 0;
  virtual uint32_t size() const = 0;
  virtual void send(uint32_t rank, std::string message) = 0;
  virtual std::string receive(uint32_t rank) = 0;
};

/// The rank that builds a shard and keeps it.
inline uint32_t worker_of_shard(uint32_t shard, uint32_t workers) { return 1 + shard % workers; }

/// Reads, encodes and partitions the input, and has the workers build the shards. With no workers it is build_store.
///
/// Every disk gets the manifest, the dictionary, the replica and the shards of the ranks that use it; the master's also
/// gets the statistics. If any rank fails, all throw that error, no disk changes, and no message is left in the
/// channel.
BuildSummary build_store_as_master(const std::filesystem::path& folder, const StatementFeed& feed,
                                   const BuildOptions& options, LoadChannel& channel);

/// Of the options, only the threads, the stop signal and the memory limit count; the rest is the master's.
void build_store_as_worker(const std::filesystem::path& folder, const BuildOptions& options, LoadChannel& channel);

}  // namespace asterism
