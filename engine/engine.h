#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/database.h"
#include "engine/options.h"

namespace asterism {

/// The threads, memory and compiled code that loads and queries share. Copies are the same engine, which lasts as
/// long as one of them or of its databases does. Safe to use from many threads. Every failure is an Error.
class Engine {
 public:
  /// An embedded engine, which needs no set-up.
  explicit Engine(const EngineOptions& options = {});

  /// Under `mpiexec` every rank calls this, once. It gives rank 0 an engine whose work the other ranks do, and
  /// returns nothing to those, when that engine has ended. Outside `mpiexec` it gives an embedded engine.
  static std::optional<Engine> join_job(const EngineOptions& options = {});

  /// Builds a store, which appears whole or not at all.
  LoadReport load(const std::filesystem::path& store, const std::vector<RdfSource>& sources,
                  const LoadOptions& options = {}) const;

  /// Writes a store again with all its changes, in the newest format, and exchanges the two in one step. It keeps its
  /// shards, its partitioner and its indexed paths. Databases that are open go on with the old one. It is an error if
  /// one of them has written; use its own `compact`.
  LoadReport compact(const std::filesystem::path& store, const CompactOptions& options = {}) const;

  Database open(const std::filesystem::path& store) const;
  Database open(const std::filesystem::path& store, const OpenOptions& options) const;

  /// Loads the files for the life of the database alone, and leaves nothing on disk. Its changes end with it too.
  Database open_files(const std::vector<RdfSource>& sources, const LoadOptions& options = {},
                      LoadReport* report = nullptr) const;

  /// The ranks that work for this one: 0 if the engine is embedded.
  unsigned worker_count() const;

  struct State;

 private:
  explicit Engine(std::shared_ptr<State> state) : state_(std::move(state)) {}
  std::shared_ptr<State> state_;
};

/// This process's rank under `mpiexec` or `srun`, and nothing outside them. It does not start MPI.
std::optional<unsigned> job_rank();

/// Whether the path is a store's folder, sound or not.
bool is_store(const std::filesystem::path& path);

std::string_view version();

}  // namespace asterism
