#include "engine/update/history.h"

#include "frontend/error.h"
#include "index/changes/term_encoder.h"
#include "index/inspection/inspect.h"

namespace asterism {
namespace {

Version::Pointer after(Version::Pointer version, const ChangeSet& changes) {
  return changes.is_empty() ? std::move(version) : std::make_shared<Version>(*version, changes);
}

}  // namespace

History::History(std::shared_ptr<Engine::State> engine, const job::Place& place)
    : engine_(std::move(engine)), place_(place.absolute()) {
  open(place);
}

Version::Pointer History::current() const {
  const std::lock_guard lock(mutex_);
  return current_;
}

void History::open(const job::Place& place) {
  auto content = storage::StoreFolder::read(place.folder());
  Version::Pointer version = after(std::make_shared<Version>(engine_, place_, content.base), content.logged.changes);
  const std::lock_guard lock(mutex_);
  // The old version ends after the lock, as freeing it may take long.
  current_.swap(version);
  folder_ = std::move(content.folder);
  end_ = content.logged.end;
  log_.reset();
}

void History::publish(Version::Pointer version, storage::LogPlace end) {
  version->edition().plans.forget_texts();
  const std::lock_guard lock(mutex_);
  current_.swap(version);
  end_ = end;
}

void History::catch_up() {
  if (storage::compare_log(*folder_, end_) == storage::LogState::undone) return open(place_);
  const storage::LoggedChanges logged = storage::read_log(*folder_, end_);
  if (logged.end.offset != end_.offset) publish(after(current_, logged.changes), logged.end);
}

bool History::refresh() {
  std::unique_lock lock(mutex_);
  if (place_.temporary || !is_behind()) return false;
  const bool is_writer = log_.has_value() || tail_.has_value();
  const Version::Pointer before = current_;
  lock.unlock();
  // A reader does not wait for a writer. Whoever has the turn is exchanging the store, or will find it exchanged.
  const std::optional<Turn> turn = is_writer ? turns_.try_take() : std::optional(turns_.take(nullptr));
  if (!turn) return false;
  if (!is_replaced()) {
    if (!log_) catch_up();
  } else if (is_store_folder(place_.folder())) {
    open(place_);
    try {
      if (is_writer && !has_old_format()) claim_log();
    } catch (const Error&) {
      // Another writer came first. The next change will be refused for that, but reading goes on.
      return true;
    }
  }
  return current_ != before;
}

bool History::has_old_format() const { return current()->edition().base->manifest().version < storage::format_version; }

bool History::claim_log() {
  storage::LogWriter log(*folder_, place_.folder());
  catch_up();
  if (!log.is_in_place()) return false;
  const std::lock_guard lock(mutex_);
  log_ = std::move(log);
  return true;
}

History::Turn History::take_turn(const StopSignal* stop) {
  Turn turn = turns_.take(stop);
  while (!place_.temporary) {
    if (is_replaced()) open(place_);
    if (log_ || has_old_format()) break;
    try {
      if (claim_log()) break;
    } catch (const Error&) {
      if (!is_replaced()) throw;
    }
  }
  return turn;
}

void History::commit(const Turn& /*turn*/, Version::Pointer version, ChangeSet changes) {
  if (changes.is_empty()) return;
  storage::LogPlace end = end_;
  if (place_.temporary) {
    end.offset += to_bytes(changes).size();
  } else {
    if (is_replaced())
      throw Error(ErrorKind::io, place_.path + " was replaced during the transaction, which is undone");
    end = log_->append(end_, changes);
  }
  publish(std::move(version), end);
  const std::lock_guard lock(mutex_);
  // Without all of its tail a compaction must not end, so it loses the tail if this fails.
  std::optional<std::vector<ChangeSet>> tail = std::exchange(tail_, std::nullopt);
  if (tail) tail->push_back(std::move(changes));
  tail_ = std::move(tail);
}

void History::begin_tail(const Turn& /*turn*/) {
  const std::lock_guard lock(mutex_);
  tail_.emplace();
}

void History::drop_tail() {
  const std::lock_guard lock(mutex_);
  tail_.reset();
}

History::Successor History::prepare_successor(const Turn& /*turn*/, const std::filesystem::path& staged) {
  std::unique_lock lock(mutex_);
  if (!tail_) throw Error::shortage("there was no memory to keep the changes made during the compaction");
  std::vector<ChangeSet> tail = std::exchange(*tail_, {});
  lock.unlock();
  auto content = storage::StoreFolder::read(staged);
  Successor next{std::move(content.folder), content.base,
                 translate_changes(combine(tail), current_->snapshot(), Snapshot(content.base))};
  next.end = content.logged.end;
  if (place_.temporary) return next;
  next.log.emplace(next.folder, place_.folder());
  if (!next.tail.is_empty()) next.end = next.log->append(next.end, next.tail);
  return next;
}

void History::switch_to(const Turn& /*turn*/, Successor successor, const job::Place& place) {
  Version::Pointer version = after(std::make_shared<Version>(engine_, place, successor.base), successor.tail);
  const std::lock_guard lock(mutex_);
  current_.swap(version);
  folder_ = std::move(successor.folder);
  end_ = successor.end;
  log_ = std::move(successor.log);
}

}  // namespace asterism
