#pragma once

#include <atomic>
#include <thread>

#include "engine/update/history.h"

namespace asterism {

/// Builds a database's next edition: when asked, before the first write to a store of an older format, and in the
/// background once the log is long enough. Safe to use from many threads.
class Compactor {
 public:
  Compactor(History& history, OpenOptions options) : history_(history), options_(std::move(options)) {}

  LoadReport compact(const CompactOptions& options);
  /// As History::take_turn, for a store that can be written.
  History::Turn turn_to_write(const StopSignal* stop);
  void start_if_due(const History::Turn& turn);

 private:
  uint64_t compact_after_bytes() const;
  void notify(const std::string& message) const;
  /// The caller must hold the turn of `compactions_`, so that only one edition is built at a time.
  LoadReport build_edition(const CompactOptions& options);
  void run_in_background();

  History& history_;
  const OpenOptions options_;
  WriterTurns compactions_;
  std::atomic<bool> is_running_{false};
  std::atomic<bool> has_failed_{false};
  uint64_t started_at_bytes_ = 0;  ///< Under the writer's turn.
  std::jthread background_;        ///< Last, as it uses the rest.
};

}  // namespace asterism
