#include "engine/update/relabeller.h"

#include <algorithm>
#include <chrono>

#include "engine/update/relabelling.h"
#include "frontend/ample_stack.h"

namespace asterism {
namespace {

/// Labelling this many edges takes about as long as a commit of one triple. So a writer that relabels takes about as
/// long as it would have to commit each changed edge on its own, at most.
constexpr uint64_t work_for_each_change = 1024;
/// Other writers wait meanwhile.
constexpr uint64_t most_work_of_a_writer = uint64_t{1} << 20;
/// A larger transaction is a load, which more of its kind tend to follow.
constexpr size_t most_changes_to_relabel_for = 16384;

/// The background starts once no edge has changed for this long, and for twice as long each time that it is overtaken.
constexpr std::chrono::milliseconds shortest_quiet{2};
constexpr std::chrono::milliseconds longest_quiet{60000};

}  // namespace

Relabeller::~Relabeller() {
  const std::lock_guard lock(mutex_);
  is_closing_ = true;
  if (attempt_ != nullptr) attempt_->raise();
  woken_.notify_one();
}

void Relabeller::commit(const History::Turn& turn, const Version::Pointer& version, ChangeSet changes) {
  const uint64_t counted = changes.quads.size() <= most_changes_to_relabel_for ? changes.quads.size() : 0;
  Relabelling relabelling(*version, Pace::all_threads, std::min(most_work_of_a_writer, counted * work_for_each_change));
  bool changes_edges = false;
  for (const auto& closure : version->edition().closures.closures()) {
    const uint64_t changed = count_changed_edges(closure->graph, changes.quads);
    if (changed == 0) continue;
    changes_edges = true;
    relabelling.relabel(closure, changed * work_for_each_change);
  }
  history_.commit(turn, version, std::move(changes));
  if (changes_edges) wake();
  relabelling.finish();
}

bool Relabeller::refresh() {
  if (!history_.refresh()) return false;
  if (!history_.current()->edition().closures.closures().empty()) wake();
  return true;
}

void Relabeller::wake() {
  const std::lock_guard lock(mutex_);
  is_due_ = true;
  if (attempt_ != nullptr) attempt_->raise();
  if (std::exchange(is_asleep_, false)) woken_.notify_one();
  if (background_.joinable()) return;
  try {
    background_ = std::jthread([this] { with_ample_stack([this] { run_in_background(); }); });
  } catch (const std::exception&) {
    // The commit has succeeded, and the next one tries again.
    return;
  }
}

void Relabeller::run_in_background() {
  std::chrono::milliseconds quiet = shortest_quiet;
  std::unique_lock lock(mutex_);
  while (true) {
    is_asleep_ = !is_due_;
    woken_.wait(lock, [&] { return is_due_ || is_closing_; });
    is_due_ = false;
    if (woken_.wait_for(lock, quiet, [&] { return is_closing_; })) return;
    if (is_due_) continue;
    StopSignal attempt;
    attempt_ = &attempt;
    lock.unlock();
    relabel_current_version(attempt);
    lock.lock();
    attempt_ = nullptr;
    quiet = attempt.raised() ? std::min(2 * quiet, longest_quiet) : shortest_quiet;
  }
}

void Relabeller::relabel_current_version(const StopSignal& stop) const try {
  const Version::Pointer version = history_.current();
  Relabelling relabelling(*version, Pace::background, UINT64_MAX, &stop);
  for (const auto& closure : version->edition().closures.closures()) relabelling.relabel(closure);
  relabelling.finish();
} catch (const std::bad_alloc&) {
  return;
}

}  // namespace asterism
