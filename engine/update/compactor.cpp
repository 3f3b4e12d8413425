#include "engine/update/compactor.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/update/loading.h"
#include "engine/update/version_feed.h"
#include "frontend/ample_stack.h"
#include "frontend/current_error.h"
#include "index/load/rebuilding.h"

namespace asterism {

void Compactor::notify(const std::string& message) const {
  if (options_.on_notice) options_.on_notice(message);
}

LoadReport Compactor::build_edition(const CompactOptions& options) try {
  Version::Pointer source;
  {
    const History::Turn turn = history_.take_turn(options.stop);
    source = history_.current();
    history_.begin_tail(turn);
  }
  const job::Place& old_place = history_.place();
  const job::Place place = old_place.temporary ? job::Place{TemporaryFolder::new_name(), true} : old_place;
  Loading loading(*history_.engine(), place);
  BuildOptions build = options_to_rebuild(
      *source->edition().base,
      loading.build_options({.stop = options.stop, .on_step = options.on_step, .index_paths = options.index_paths}));

  // Writers wait only from here on, while the last commits are carried over and the stores are exchanged.
  std::optional<History::Turn> turn;
  std::optional<History::Successor> successor;
  build.before_publishing = [&](const std::filesystem::path& staged) {
    turn.emplace(history_.take_turn(options.stop));
    if (&history_.current()->edition() != &source->edition())
      throw Error(ErrorKind::io, old_place.path + " was replaced while it was about to be compacted");
    successor = history_.prepare_successor(*turn, staged);
  };
  const LoadReport report =
      loading.run([&](StatementSink& sink) { return feed_from_version(*source, old_place, build.read, sink); }, build);
  history_.switch_to(*turn, std::move(*successor), place);
  history_.drop_tail();
  return report;
} catch (...) {
  history_.drop_tail();
  throw current_error();
}

LoadReport Compactor::compact(const CompactOptions& options) {
  // A thread with a transaction open learns so here, and not after waiting for a compaction that waits for it.
  history_.take_turn(options.stop);
  const WriterTurns::Turn only_one = compactions_.take(options.stop);
  return build_edition(options);
}

History::Turn Compactor::turn_to_write(const StopSignal* stop) {
  while (true) {
    if (History::Turn turn = history_.take_turn(stop); !history_.has_old_format()) return turn;
    const WriterTurns::Turn only_one = compactions_.take(stop);
    if (!history_.has_old_format()) continue;
    notify(fmt::format("Upgrading {} to store format {}, which older versions of Asterism cannot read",
                       history_.place().path, storage::format_version));
    build_edition({.stop = stop});
  }
}

uint64_t Compactor::compact_after_bytes() const {
  if (options_.compact_after_bytes) return *options_.compact_after_bytes;
  constexpr uint64_t least = uint64_t{1} << 20;
  constexpr uint64_t most = uint64_t{256} << 20;
  return std::clamp(storage::content_bytes(history_.current()->edition().base->manifest().content) / 4, least, most);
}

void Compactor::start_if_due(const History::Turn& turn) {
  if (is_running_) return;
  const uint64_t bytes = history_.logged_bytes(turn);
  // After a failure, as on a full disk, the log must grow by as much again.
  const uint64_t since = has_failed_ && started_at_bytes_ <= bytes ? started_at_bytes_ : 0;
  if (bytes == 0 || bytes - since < compact_after_bytes()) return;
  started_at_bytes_ = bytes;
  is_running_ = true;
  try {
    background_ = std::jthread([this] { with_ample_stack([this] { run_in_background(); }); });
  } catch (const std::system_error&) {
    // The commit has succeeded, and the next one tries again.
    is_running_ = false;
  }
}

void Compactor::run_in_background() {
  try {
    compact({.stop = options_.stop});
    has_failed_ = false;
  } catch (...) {
    const Error error = current_error();
    has_failed_ = true;
    if (error.kind() != ErrorKind::cancelled)
      notify(fmt::format("the store could not be compacted, and its log keeps growing: {}", error.what()));
  }
  is_running_ = false;
}

}  // namespace asterism
