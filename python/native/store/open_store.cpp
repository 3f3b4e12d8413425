#include "python/native/store/open_store.h"

namespace asterism::python {

OpenStore::OpenStore(Engine engine, std::optional<std::filesystem::path> folder, bool creates, OpenOptions options)
    : engine_(std::move(engine)), folder_(std::move(folder)) {
  if (folder_ && creates && !is_store(*folder_)) engine_.load(*folder_, {});
  options.stop = &compaction_stop_;
  database_ = folder_ ? engine_.open(*folder_, options) : engine_.open_files({});
}

Database OpenStore::database() const {
  const std::lock_guard lock(mutex_);
  if (!database_) throw Error(ErrorKind::usage, "the store is closed");
  return *database_;
}

void OpenStore::replace_database(std::optional<Database> next) {
  const std::lock_guard lock(mutex_);
  // The old one ends after the lock, as it may wait for a compaction.
  database_.swap(next);
  for (const std::weak_ptr<Prepared>& each : std::exchange(prepared_, {})) {
    if (const std::shared_ptr<Prepared> prepared = each.lock()) prepared->parsed.reset();
  }
}

void OpenStore::close() {
  transaction.reset();
  replace_database(std::nullopt);
}

UpdateReport OpenStore::append(Transaction& transaction, const std::vector<RdfSource>& sources,
                               const LoadOptions& options) {
  if (options.shards || !options.index_paths.empty())
    throw Error(ErrorKind::usage, "shards and index_paths are only for a load into an empty store");
  return transaction.append(sources, options);
}

UpdateReport OpenStore::load(const std::vector<RdfSource>& sources, const LoadOptions& options) {
  if (transaction) return append(*transaction, sources, options);
  const Database old = database();
  // Emptying a store may have started a compaction, which must be over before the folder is replaced.
  if (folder_ && has_written && old.triple_count() == 0) old.compact({.stop = options.stop});
  // While this is open, no other process can add what replacing the store would lose.
  Transaction writing = old.begin(options.stop);
  if (old.triple_count() != 0) {
    UpdateReport report = append(writing, sources, options);
    writing.commit();
    return report;
  }
  LoadReport built;
  if (folder_) {
    LoadOptions replacing = options;
    replacing.replace = true;
    built = engine_.load(*folder_, sources, replacing);
    writing.roll_back();
    old.refresh();
  } else {
    replace_database(engine_.open_files(sources, options, &built));
  }
  return {.inserted = built.triples, .skipped = built.skipped};
}

PreparedQuery OpenStore::parsed(const std::shared_ptr<Prepared>& prepared) {
  const std::lock_guard lock(mutex_);
  if (!prepared->parsed) {
    prepared->parsed = database_.value().prepare(prepared->text, prepared->options);
    prepared_.remove_if([](const std::weak_ptr<Prepared>& each) { return each.expired(); });
    prepared_.push_back(prepared);
  }
  return *prepared->parsed;
}

}  // namespace asterism::python
