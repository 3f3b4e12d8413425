#include "index/layout/manifest.h"

#include <bit>

#include <fmt/core.h>
#include <xxhash.h>

#include "frontend/bytes.h"
#include "frontend/values/term_order.h"
#include "index/layout/format_1.h"

namespace asterism::storage {
namespace {

static_assert(std::endian::native == std::endian::little, "a store's arrays are little-endian");

constexpr std::string_view manifest_magic = "ASTERISM";
constexpr size_t manifest_header_size = 16;
constexpr size_t manifest_checksum_size = 8;

Manifest read_content(std::string_view bytes, uint64_t version, const std::filesystem::path& path) {
  try {
    ByteReader reader(bytes);
    Manifest manifest = version == 1 ? read_format_1(reader) : reader.read<Manifest>();
    if (reader.at_end() && (manifest.width == IdWidth::narrow || manifest.width == IdWidth::wide) &&
        manifest.partitioner <= Partitioner::metis && manifest.dictionary.classes.size() == term_class_count &&
        !manifest.shards.empty() && manifest.shards.size() <= max_shards) {
      return manifest;
    }
  } catch (const Error&) {
    throw_damaged(path, "ends early");
  }
  throw_damaged(path, "is malformed");
}

}  // namespace

std::string shard_name(uint32_t shard) { return shard == replica_number ? "replica" : fmt::format("shard-{}", shard); }

std::string encode_manifest(const Manifest& manifest) {
  std::string bytes(manifest_magic);
  append_bytes(bytes, format_version);
  append_bytes(bytes, manifest);
  append_bytes(bytes, uint64_t{XXH3_64bits(bytes.data(), bytes.size())});
  return bytes;
}

OpenedManifest decode_manifest(std::string_view bytes, const std::filesystem::path& path) {
  if (!bytes.starts_with(manifest_magic)) {
    throw Error(ErrorKind::bad_input, fmt::format("{} is not the manifest of a store", path.string()));
  }
  if (bytes.size() < manifest_header_size + manifest_checksum_size) throw_damaged(path, "ends early");
  const auto version = from_bytes<uint64_t>(bytes.substr(manifest_magic.size()));
  if (version > format_version) {
    throw Error(ErrorKind::bad_input,
                fmt::format("{} is of the newer store format {}; this release reads up to format {}", path.string(),
                            version, format_version));
  }
  const std::string_view covered = bytes.substr(0, bytes.size() - manifest_checksum_size);
  const auto checksum = from_bytes<uint64_t>(bytes.substr(covered.size()));
  if (checksum != XXH3_64bits(covered.data(), covered.size())) throw_damaged(path, "fails its checksum");
  return {read_content(covered.substr(manifest_header_size), version, path), {bytes.size(), checksum}, version};
}

bool is_manifest(const File& file) { return file.read_start(manifest_magic.size()) == manifest_magic; }

uint64_t term_count(const DictionaryLayout& dictionary) {
  uint64_t terms = 0;
  for (const TermClassLayout& term_class : dictionary.classes) terms += term_class.terms;
  return terms;
}

std::vector<NamedFile> shard_files(const ShardLayout& shard) {
  std::vector<NamedFile> files{{std::string(side_name(End::subject)), shard.subjects.file},
                               {std::string(side_name(End::object)), shard.objects.file},
                               {std::string(reachability_name), shard.reachability.file}};
  if (shard.hubs) files.push_back({std::string(hubs_name), shard.hubs->file});
  return files;
}

uint64_t shard_bytes(const ShardLayout& shard) {
  uint64_t bytes = 0;
  for (const NamedFile& file : shard_files(shard)) bytes += file.digest.size;
  return bytes;
}

uint64_t content_bytes(const Manifest& manifest) {
  uint64_t bytes = manifest.dictionary.file.size + manifest.statistics.file.size;
  for (const ShardLayout& shard : manifest.shards) bytes += shard_bytes(shard);
  return bytes + (manifest.replica ? shard_bytes(*manifest.replica) : 0);
}

}  // namespace asterism::storage
