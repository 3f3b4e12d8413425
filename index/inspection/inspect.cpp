#include "index/inspection/inspect.h"

#include <fcntl.h>

#include <array>

#include "index/changes/store_folder.h"

namespace asterism {
namespace {

void verify_file(const storage::File& folder, std::string_view name, const storage::FileDigest& digest,
                 const StopSignal& stop) {
  const storage::File file = storage::required_entry(folder, name);
  if (file.checksum(stop) != digest.checksum) storage::throw_damaged(file.path(), "fails its checksum");
}

void verify_shard(const storage::File& folder, uint32_t number, const storage::ShardLayout& layout,
                  const StopSignal& stop) {
  const storage::File subfolder = storage::required_entry(folder, storage::shard_name(number));
  for (const storage::NamedFile& file : storage::shard_files(layout))
    verify_file(subfolder, file.name, file.digest, stop);
}

ShardDescription describe_shard(const storage::ShardLayout& layout, bool is_present) {
  return {is_present, layout.subjects.triples, layout.objects.triples,
          storage::shard_bytes(layout) - layout.reachability.file.size, layout.reachability.file.size};
}

LogDescription describe_log(const storage::LoggedChanges& logged) {
  const ChangeList<Quad>& quads = logged.changes.quads;
  const auto inserted = static_cast<uint64_t>(std::ranges::count_if(quads, &Change<Quad>::is_added));
  return {logged.end.offset, inserted, quads.size() - inserted};
}

std::vector<std::string> verify_folder(const storage::File& folder, const StopSignal& stop) {
  using namespace storage;
  const MappedStore store(folder);
  const Manifest& manifest = store.manifest().content;
  std::vector<std::string> absent;
  read_log(folder, {store.fingerprint()});
  verify_file(folder, dictionary_name, manifest.dictionary.file, stop);
  if (store.has_statistics()) {
    verify_file(folder, statistics_name, manifest.statistics.file, stop);
  } else {
    absent.emplace_back(statistics_name);
  }
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) {
    if (!store.has_shard(ShardId{shard})) {
      absent.push_back(shard_name(shard));
      continue;
    }
    verify_shard(folder, shard, manifest.shards[shard], stop);
  }
  if (manifest.replica) verify_shard(folder, replica_number, *manifest.replica, stop);
  return absent;
}

}  // namespace

bool is_store_folder(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path / storage::dictionary_name, ignored) &&
      std::filesystem::is_directory(path / storage::shard_name(0), ignored)) {
    return true;
  }
  return std::filesystem::is_regular_file(path / storage::manifest_name, ignored) &&
         storage::is_manifest(storage::File::open(path / storage::manifest_name, O_RDONLY));
}

StoreDescription describe_store(const std::filesystem::path& folder) {
  const auto content = storage::StoreFolder::read(folder);
  const std::shared_ptr<const storage::MappedStore>& store = content.base;
  const std::shared_ptr<const Snapshot> now = content.newest_snapshot();
  const storage::Manifest& manifest = store->manifest().content;
  StoreDescription description{
      .format_version = store->manifest().version,
      .fingerprint = store->fingerprint(),
      .id_width = manifest.width,
      .partitioner = manifest.partitioner,
      .triples = manifest.triples + now->top_tier().summary_of(TermId::none).triples,
      .terms = now->dictionary().size(),
      .nodes = manifest.statistics.nodes,
      .named_graphs = now->named_graphs().size(),
      .bytes = store->manifest().file.size + content_bytes(manifest) + content.logged.end.offset,
      .dictionary_bytes = manifest.dictionary.file.size,
      .statistics_bytes = manifest.statistics.file.size,
      .prefixes = now->prefixes(),
      .log = describe_log(content.logged)};
  for (uint32_t shard = 0; shard < store->shard_count(); ++shard)
    description.shards.push_back(describe_shard(manifest.shards[shard], store->has_shard(ShardId{shard})));
  if (manifest.replica) description.replica = describe_shard(*manifest.replica, true);
  for (const storage::StoredPath& path : manifest.statistics.paths)
    description.indexed_paths.push_back({path.text, path.all_graphs});
  if (!store->has_statistics()) return description;
  const storage::MappedStatistics& statistics = store->statistics();
  description.totals = statistics.totals();
  std::string scratch;
  for (uint64_t position = 0; position < statistics.property_count(); ++position) {
    const TermId property = statistics.property_at(position);
    description.properties.push_back(
        {std::string(store->dictionary().decode(property, scratch).text), statistics.counts(property),
         statistics.reachability(property, IndexedGraph::default_graph),
         statistics.reachability(property, IndexedGraph::all_graphs), store->has_copy(Copy::replicated, property),
         store->has_copy(Copy::with_subjects, property)});
  }
  return description;
}

std::vector<std::string> verify_store(const std::filesystem::path& folder, const StopSignal* stop) {
  const StopSignal never;
  std::vector<std::string> absent;
  storage::read_store_folder(
      folder, [&](const storage::File& opened) { absent = verify_folder(opened, stop != nullptr ? *stop : never); });
  return absent;
}

void dump_store(const Store& store, const std::function<void(const Statement&)>& emit, const StopSignal* stop,
                DumpShare share) {
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) store.shard(ShardId{shard});
  const StopSignal never;
  const StopSignal& signal = stop != nullptr ? *stop : never;
  const Dictionary& dictionary = store.dictionary();
  std::array<std::string, 4> scratch;
  const auto dump_keys = [&](const Runs& spo, uint64_t first, uint64_t end) {
    const uint64_t keys = end - first;
    for (uint64_t key = first + keys * share.number / share.of; key < first + keys * (share.number + 1) / share.of;
         ++key) {
      Statement statement{dictionary.decode(TermId{spo.directory.keys[key]}, scratch[3])};
      for (uint64_t row = spo.offsets[key]; row < spo.offsets[key + 1]; ++row) {
        signal.check();
        const auto id_in = [&](size_t column) { return TermId{spo.at(column, row)}; };
        statement.predicate = dictionary.decode(id_in(0), scratch[0]);
        statement.object = dictionary.decode(id_in(1), scratch[1]);
        statement.graph.reset();
        if (id_in(2) != TermId::none) statement.graph = dictionary.decode(id_in(2), scratch[2]);
        emit(statement);
      }
    }
  };
  for (uint32_t shard = 0; shard < store.shard_count(); ++shard) {
    if (store.changes() == nullptr) {
      const Runs spo = store.shard(ShardId{shard}).runs(Permutation::spo);
      dump_keys(spo, 0, spo.directory.key_count);
      continue;
    }
    const RunsPieces& all = store.changes()->pieces({ShardId{shard}, Permutation::spo});
    for (const RunsPiece& piece : std::span(all.pieces, all.count))
      dump_keys(*piece.runs, piece.first_key, piece.end_key);
  }
}

}  // namespace asterism
