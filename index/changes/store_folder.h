#pragma once

#include <filesystem>
#include <memory>

#include "index/changes/change_log.h"
#include "index/changes/snapshot.h"
#include "index/store/mapped_store.h"

namespace asterism::storage {

/// All that a store's folder held at one moment.
struct StoreFolder {
  File folder;  ///< It stays this one when another store takes its name.
  std::shared_ptr<const MappedStore> base;
  LoggedChanges logged;

  /// Throws as Store::open does, and for a damaged log. It writes nothing.
  static StoreFolder read(const std::filesystem::path& path);

  std::shared_ptr<const Snapshot> newest_snapshot() const {
    return std::make_shared<Snapshot>(Snapshot(base), logged.changes);
  }
};

}  // namespace asterism::storage
