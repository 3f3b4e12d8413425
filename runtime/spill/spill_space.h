#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <optional>

namespace asterism {

struct SpillSettings {
  std::optional<std::filesystem::path> folder;  ///< By default the first of the temporary folders that is on a disk.
  std::optional<uint64_t> limit;                ///< By default half of the free disk. 0 turns spilling off.
  unsigned ranks_on_host = 1;                   ///< They share the default limit.
  bool is_forced = false;                       ///< Whatever can spill does so, however much memory is free.
};

/// The disk that all queries of one rank may fill together. It does not look at the disk until a query is short of
/// memory. Safe to use from many threads.
class SpillSpace {
 public:
  explicit SpillSpace(SpillSettings settings) : settings_(std::move(settings)) {}

  bool is_off() const { return settings_.limit == 0U; }
  bool is_forced() const { return settings_.is_forced; }
  /// Nothing if spilling is off, or if no folder was named and no default one is on a disk.
  const std::optional<std::filesystem::path>& folder();

  bool has_room(uint64_t bytes);
  /// Takes `least` bytes, or more up to `most`, and returns how many. Nothing if that would pass the limit.
  std::optional<uint64_t> take(uint64_t least, uint64_t most);
  void give_back(uint64_t bytes);
  /// After `take`.
  uint64_t limit() const;

 private:
  /// With the mutex.
  uint64_t room();

  const SpillSettings settings_;
  std::once_flag choosing_;
  std::optional<std::filesystem::path> folder_;
  mutable std::mutex mutex_;
  uint64_t limit_ = 0;
  uint64_t used_ = 0;
};

/// The first of them that can be written and whose files are not themselves memory.
std::optional<std::filesystem::path> first_on_a_disk(std::initializer_list<std::filesystem::path> folders);

}  // namespace asterism
