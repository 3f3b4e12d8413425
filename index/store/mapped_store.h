#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "index/layout/manifest.h"
#include "index/store/mapped_dictionary.h"
#include "index/store/mapped_shard.h"
#include "index/store/mapped_statistics.h"
#include "index/store/store.h"

namespace asterism::storage {

/// Runs `read` on a store's folder, and again if the folder was replaced meanwhile, so that its last run sees one
/// whole store. Returns the folder of that run.
File read_store_folder(const std::filesystem::path& path, const std::function<void(const File& folder)>& read);

class MappedStore final : public Store {
 public:
  static std::shared_ptr<const MappedStore> open_mapped(const std::filesystem::path& path);
  explicit MappedStore(const File& folder);

  uint64_t fingerprint() const override { return manifest_.file.checksum; }
  IdWidth id_width() const override { return manifest_.content.width; }
  uint32_t shard_count() const override { return shards_.size(); }
  std::span<const TermId> named_graphs() const override { return dictionary_.named_graphs(); }
  Prefixes prefixes() const override { return dictionary_.prefixes(); }
  const Dictionary& dictionary() const override { return dictionary_; }
  const MappedStatistics& statistics() const override;
  std::optional<TermId> path_index(std::string_view key) const override;
  bool has_shard(ShardId shard) const override;
  const Shard& shard(ShardId shard) const override;
  bool has_copy(Copy copy, TermId property) const override { return manifest_.content.copies.has(copy, property); }
  bool has_replicated_index(TermId property) const override {
    return manifest_.content.copies.has_replicated_index(property);
  }

  const OpenedManifest& manifest() const { return manifest_; }
  bool has_statistics() const { return statistics_.has_value(); }

 private:
  std::filesystem::path path_;
  OpenedManifest manifest_;
  MappedDictionary dictionary_;
  std::optional<MappedStatistics> statistics_;
  std::vector<std::unique_ptr<MappedShard>> shards_;  ///< Null where absent.
  std::optional<MappedShard> replica_;
};

}  // namespace asterism::storage
