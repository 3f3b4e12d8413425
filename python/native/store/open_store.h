#pragma once

#include <asterism/asterism.h>

#include <list>
#include <memory>
#include <mutex>
#include <optional>

namespace asterism::python {

/// The database behind a Python `Store`, which a first load exchanges for a newly built one. Any threads may read at
/// once, and the Python class lets only one write at a time.
class OpenStore {
 public:
  struct Prepared {
    std::string text;
    QueryOptions options;
    std::optional<PreparedQuery> parsed;  ///< For the present database. The store's mutex guards it.
  };

  /// Without a folder it is temporary.
  OpenStore(Engine engine, std::optional<std::filesystem::path> folder, bool creates, OpenOptions options);
  OpenStore(const OpenStore&) = delete;
  OpenStore& operator=(const OpenStore&) = delete;
  ~OpenStore() { close(); }

  Database database() const;
  /// Waits for a compaction in the background, unless that is cancelled.
  void close();
  void cancel_compaction() { compaction_stop_.raise(); }

  /// Builds an empty store anew, which is faster than adding to it and is not bound by memory.
  UpdateReport load(const std::vector<RdfSource>& sources, const LoadOptions& options);
  PreparedQuery parsed(const std::shared_ptr<Prepared>& prepared);

  /// The writer's.
  std::optional<Transaction> transaction;
  bool has_written = false;

 private:
  /// Throws a usage error for the options that only building knows.
  static UpdateReport append(Transaction& transaction, const std::vector<RdfSource>& sources,
                             const LoadOptions& options);
  void replace_database(std::optional<Database> next);

  Engine engine_;
  StopSignal compaction_stop_;
  std::optional<std::filesystem::path> folder_;
  mutable std::mutex mutex_;
  std::optional<Database> database_;
  std::list<std::weak_ptr<Prepared>> prepared_;  ///< Those that are parsed, and so keep the database open.
};

}  // namespace asterism::python
