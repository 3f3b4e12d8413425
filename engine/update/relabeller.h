#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include "engine/update/history.h"

namespace asterism {

/// Keeps the indexes of the closures in use current. A writer builds them itself where that is in proportion to its
/// changes, so that no query sees those without them. The others are built in the background. Safe to use from many
/// threads.
class Relabeller {
 public:
  explicit Relabeller(History& history) : history_(history) {}
  Relabeller(const Relabeller&) = delete;
  Relabeller& operator=(const Relabeller&) = delete;
  ~Relabeller();

  /// As History::commit.
  void commit(const History::Turn& turn, const Version::Pointer& version, ChangeSet changes);
  /// As History::refresh.
  bool refresh();

 private:
  /// Also ends the background's work on an earlier version.
  void wake();
  void run_in_background();
  void relabel_current_version(const StopSignal& stop) const;

  History& history_;

  std::mutex mutex_;
  std::condition_variable woken_;
  bool is_due_ = false;
  bool is_asleep_ = false;
  bool is_closing_ = false;
  StopSignal* attempt_ = nullptr;  ///< Of the background's work, while there is any.
  std::jthread background_;        ///< Last, as it uses the rest.
};

}  // namespace asterism
