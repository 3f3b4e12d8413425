#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <functional>
#include "index/files/file.h"

namespace asterism::storage {

struct StagingOptions {
  /// Tells loads apart. The ranks of one load have the same.
  std::string token;
  bool replace = false;
  bool durable = true;
};

/// The place where a store is built until it appears under its name: `.NAME.loading/store`, beside it.
///
/// The first rank of a load to reach a disk is its keeper. It holds `.NAME.loading/lock`, which turns other loads
/// away, clears what killed loads left, and alone publishes. Ranks that find their own token in the lock share the
/// keeper's disk. Ranks must arrive one at a time.
class Staging {
 public:
  /// Throws if the store could not take that name, or another load is writing it.
  Staging(const std::filesystem::path& destination, StagingOptions options);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  /// Undoes an unconfirmed publication, and deletes whichever store lost.
  ~Staging();

  bool is_keeper() const { return lock_.has_value(); }
  std::filesystem::path folder() const { return root_ / "store"; }

  /// Adds the manifest, which completes the folder.
  void seal(std::string_view manifest) const;
  void publish();
  void confirm() { state_ = State::confirmed; }

 private:
  enum class State : uint8_t { building, created, exchanged, moved_aside, confirmed };

  void take_lock();
  /// Whether there is a store to replace.
  bool check_destination() const;
  void clear_leftovers() const;
  void undo_publication() const;
  void release() noexcept;

  std::filesystem::path destination_;
  std::filesystem::path root_;
  StagingOptions options_;
  std::optional<File> lock_;
  State state_ = State::building;
};

/// A load that is killed while its disks publish can leave one with another store than the master has, and the right
/// one beside it. This puts the wanted one in place if it can. Returns where to open it.
std::filesystem::path recover_store(const std::filesystem::path& folder,
                                    const std::function<bool(const std::filesystem::path&)>& is_wanted);

std::string new_load_token();

}  // namespace asterism::storage
