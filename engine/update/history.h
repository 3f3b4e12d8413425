#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/update/turns.h"
#include "engine/version.h"
#include "index/changes/store_folder.h"

namespace asterism {

/// The sequence of one database's versions, and its record in the store's folder. Safe to use from many threads.
/// Whoever adds a version has the turn, and readers never need it.
class History {
 public:
  using Turn = WriterTurns::Turn;

  History(std::shared_ptr<Engine::State> engine, const job::Place& place);

  const std::shared_ptr<Engine::State>& engine() const { return engine_; }
  const job::Place& place() const { return place_; }
  Version::Pointer current() const;
  /// As Database::refresh.
  bool refresh();

  /// The turn of the store's one writer, at its newest version. A store of an older format has no log, and so is not
  /// claimed: only a compaction can follow.
  Turn take_turn(const StopSignal* stop);
  bool has_old_format() const;
  /// Makes the version the current one, once the changes that lead to it are on disk.
  void commit(const Turn& turn, Version::Pointer version, ChangeSet changes);
  uint64_t logged_bytes(const Turn& /*turn*/) const { return end_.offset; }

  /// From now on, commits are also kept for the edition that is being built from the current version.
  void begin_tail(const Turn& turn);
  void drop_tail();
  /// The next edition, which is complete and has not yet taken the store's name.
  struct Successor {
    storage::File folder;
    std::shared_ptr<const storage::MappedStore> base;
    ChangeSet tail;
    std::optional<storage::LogWriter> log;
    storage::LogPlace end;
  };
  /// Gives it the kept commits as its log.
  Successor prepare_successor(const Turn& turn, const std::filesystem::path& staged);
  /// Once it is at that place, in the same turn.
  void switch_to(const Turn& turn, Successor successor, const job::Place& place);

 private:
  void open(const job::Place& place);
  void catch_up();
  /// False if the store was replaced meanwhile.
  bool claim_log();
  void publish(Version::Pointer version, storage::LogPlace end);
  // These need the mutex or the turn.
  bool is_replaced() const { return !folder_->is_at(place_.folder()); }
  bool is_behind() const {
    return is_replaced() || (!log_ && storage::compare_log(*folder_, end_) != storage::LogState::same);
  }

  const std::shared_ptr<Engine::State> engine_;
  const job::Place place_;
  WriterTurns turns_;

  // These change under both the turn and the mutex.
  mutable std::mutex mutex_;
  Version::Pointer current_;
  std::optional<storage::File> folder_;
  storage::LogPlace end_;
  std::optional<storage::LogWriter> log_;
  std::optional<std::vector<ChangeSet>> tail_;  ///< Under the mutex.
};

}  // namespace asterism
