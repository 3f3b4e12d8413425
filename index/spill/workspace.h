#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>

#include "index/files/extent.h"
#include "index/files/file.h"
#include "index/thread_team.h"

namespace asterism::storage {

struct WorkspaceOptions {
  unsigned threads = 1;
  std::optional<uint64_t> memory_limit;  ///< By default half of the machine's memory.
  const StopSignal* stop = nullptr;
  bool durable = true;
};

/// The folder, threads, memory and scratch file of one rank's load. Safe to use from many threads.
///
/// Spools keep up to a quarter of the memory limit. The stage at work sizes its buffers to stay within a half, and
/// the rest is for the arrays that have an entry for each term.
class Workspace {
 public:
  Workspace(std::filesystem::path folder, const WorkspaceOptions& options);

  /// Where the store's files are written.
  const std::filesystem::path& folder() const { return folder_; }
  const StopSignal& stop() const { return *stop_; }
  bool durable() const { return durable_; }
  unsigned threads() const { return team_.size(); }
  uint64_t memory_limit() const { return memory_limit_; }
  size_t block_size() const { return block_size_; }

  const ThreadTeam& team() const { return team_; }
  void parallel_for(size_t count, const std::function<void(size_t)>& body) const { team_.parallel_for(count, body); }

  /// Whether a spool may keep that many more bytes in memory. If so, they count until they are released.
  bool try_keep(uint64_t bytes);
  void release(uint64_t bytes) { kept_ -= bytes; }

  Extent spill(std::string_view bytes);
  void read_back(Extent extent, std::string& out) const;
  /// Gives the disk space back, where the file system can.
  void discard(Extent extent) const;

 private:
  std::filesystem::path folder_;
  StopSignal never_;
  const StopSignal* stop_;
  bool durable_;
  ThreadTeam team_;
  uint64_t memory_limit_;
  size_t block_size_;
  std::atomic<uint64_t> kept_{0};
  std::mutex scratch_mutex_;
  std::optional<File> scratch_;
  uint64_t scratch_end_ = 0;
};

}  // namespace asterism::storage
