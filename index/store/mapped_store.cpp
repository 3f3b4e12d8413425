#include "index/store/mapped_store.h"

#include <fcntl.h>

#include <fmt/core.h>

namespace asterism {
namespace storage {
namespace {

[[noreturn]] void throw_no_store(const std::filesystem::path& path, std::string_view cause) {
  throw Error(ErrorKind::bad_input, fmt::format("{} is not a store: {}", path.string(), cause));
}

OpenedManifest read_manifest_in(const File& folder) {
  const std::optional<File> file = folder.entry(manifest_name);
  if (!file) throw_no_store(folder.path(), "it has no manifest");
  if (!is_manifest(*file)) throw_no_store(folder.path(), "its manifest is damaged or of something else");
  return decode_manifest(file->read_start(), file->path());
}

}  // namespace

File read_store_folder(const std::filesystem::path& path, const std::function<void(const File& folder)>& read) {
  while (true) {
    std::optional<File> folder = File::try_open(path, O_RDONLY | O_DIRECTORY);
    if (!folder) throw_no_store(path, "there is no such folder");
    try {
      read(*folder);
      if (folder->is_in_place()) return std::move(*folder);
    } catch (const Error&) {
      if (folder->is_in_place()) throw;
    }
  }
}

std::shared_ptr<const MappedStore> MappedStore::open_mapped(const std::filesystem::path& path) {
  std::shared_ptr<const MappedStore> store;
  read_store_folder(path, [&](const File& folder) { store = std::make_shared<MappedStore>(folder); });
  return store;
}

MappedStore::MappedStore(const File& folder)
    : path_(folder.path()),
      manifest_(read_manifest_in(folder)),
      dictionary_(required_entry(folder, dictionary_name), manifest_.content.dictionary),
      shards_(manifest_.content.shards.size()) {
  const Manifest& manifest = manifest_.content;
  const ReachFormat reach_format{.sharded = shards_.size() > 1,
                                 .plain_ids = manifest_.version == 1 ? std::optional(manifest.width) : std::nullopt};
  if (const auto file = folder.entry(statistics_name)) statistics_.emplace(*file, manifest.statistics);
  for (uint32_t shard = 0; shard < shards_.size(); ++shard) {
    if (const auto subfolder = folder.entry(shard_name(shard))) {
      shards_[shard] = std::make_unique<MappedShard>(*subfolder, manifest.shards[shard], reach_format);
    }
  }
  if (manifest.replica)
    replica_.emplace(required_entry(folder, shard_name(replica_number)), *manifest.replica, ReachFormat{});
}

const MappedStatistics& MappedStore::statistics() const {
  if (statistics_) return *statistics_;
  throw Error(ErrorKind::bad_input,
              fmt::format("{} is missing; only a worker can do without it", (path_ / statistics_name).string()));
}

std::optional<TermId> MappedStore::path_index(std::string_view key) const {
  const std::vector<StoredPath>& paths = manifest_.content.statistics.paths;
  const auto found = std::ranges::find(paths, key, &StoredPath::key);
  if (found == paths.end()) return std::nullopt;
  return TermId{first_stored_path + (found - paths.begin())};
}

bool MappedStore::has_shard(ShardId shard) const {
  if (shard == replica_shard) return replica_.has_value();
  return static_cast<size_t>(shard) < shards_.size() && shards_[static_cast<size_t>(shard)];
}

const Shard& MappedStore::shard(ShardId shard) const {
  const auto number = static_cast<uint32_t>(shard);
  if (has_shard(shard)) return shard == replica_shard ? *replica_ : *shards_[number];
  throw Error(ErrorKind::bad_input, fmt::format("shard {} is not on this disk: {} is missing", number,
                                                (path_ / shard_name(number)).string()));
}

}  // namespace storage

std::shared_ptr<const Store> Store::open(const std::filesystem::path& folder) {
  return storage::MappedStore::open_mapped(folder);
}

}  // namespace asterism
