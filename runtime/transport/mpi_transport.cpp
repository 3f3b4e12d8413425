#include <sys/prctl.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "frontend/ample_stack.h"
#include "frontend/error.h"
#include "runtime/scheduling/processor_time.h"
#include "runtime/transport/doorbells.h"
#include "runtime/transport/launcher.h"
#include "runtime/transport/mpi_library.h"
#include "runtime/transport/spare_messages.h"
#include "runtime/transport/transport.h"

namespace asterism {
namespace {

/// MPI counts in ints, so a longer message goes in pieces.
constexpr size_t largest_piece = size_t{64} << 20;

enum MpiTag : int {
  last_piece,
  more_pieces,
  /// The first thing that rank 0 sends: the way to its Doorbells.
  invitation,
  /// The last thing that a rank sends. Once a rank has one from all, no message is on its way to it.
  farewell,
};

struct Transfer {
  std::string bytes;
  MPI_Request request = MPI_REQUEST_NULL;
  int tag = last_piece;
};

/// The transfers with one other rank, oldest first. A deque does not move them, and MPI holds their addresses.
struct Peer {
  std::deque<Transfer> sends;
  std::deque<Transfer> receives;
  std::string partial;
};

/// No MPI call blocks, since MPICH waits by spinning, and no two run at once. A sender starts its own transfer, and a
/// thread of the transport looks for arrivals between sleeps, from which a sender on its host wakes it. MPI's own
/// handler for errors ends the job, which is right: no rank can go on without another.
class MpiTransport final : public Transport {
 public:
  MpiTransport() : mpi_(MpiLibrary::load()) {
    std::promise<void> started;
    std::future<void> ready = started.get_future();
    thread_ = std::thread([this, started = std::move(started)]() mutable {
      int provided = 0;
      mpi_.init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
      mpi_.comm_rank(MPI_COMM_WORLD, &rank_);
      mpi_.comm_size(MPI_COMM_WORLD, &size_);
      peers_.resize(size_);
      bells_.emplace(rank_, size_);
      if (rank_ == 0) invite();
      allows_threads_ = provided >= MPI_THREAD_SERIALIZED;
      started.set_value();
      with_ample_stack([this] { communicate(); });
      // A late `poll` must not reach MPI.
      const std::lock_guard last_use(delivering_);
      has_left_ = true;
      meet_at_launcher();
      mpi_.finalize();
    });
    ready.wait();
    if (allows_threads_) return;
    close();
    thread_.join();
    throw Error(ErrorKind::io, "this MPI library cannot be called from several threads");
  }

  ~MpiTransport() override {
    close();
    thread_.join();
  }

  uint32_t rank() const override { return rank_; }
  uint32_t size() const override { return size_; }

  void listen(Receiver receiver) override {
    const std::scoped_lock lock(mutex_, delivering_);
    receiver_ = std::move(receiver);
    listening_ = true;
    changed_.notify_one();
  }

  void send(uint32_t to, std::string message) override {
    const std::lock_guard lock(mutex_);
    if (closed_) return;
    post_message(static_cast<int>(to), std::move(message));
    active_ = Clock::now();
    retire_sends(peers_[to]);
    bells_->ring(to);
    // An open transfer needs looking after, and a reply from another host comes without a ring.
    if (open_transfers_ != 0 || !bells_->reach_all()) wake_if_dozing();
  }

  void poll_while(const std::function<bool()>& is_idle) override {
    bells_->note_polling(true);
    for (PollingClock polling; is_idle(); std::this_thread::yield()) polling.end_step(progress());
    bells_->note_polling(false);
    progress();
    const std::lock_guard lock(mutex_);
    if (open_transfers_ != 0) wake_if_dozing();
  }

  void close() override {
    const std::scoped_lock lock(mutex_, delivering_);
    receiver_ = nullptr;
    closed_ = true;
    changed_.notify_one();
    bells_->ring(rank_);
  }

 private:
  using Clock = std::chrono::steady_clock;

  void post(int to, std::string bytes, MpiTag tag) {
    Transfer& transfer = peers_[to].sends.emplace_back(Transfer{std::move(bytes)});
    mpi_.isend(transfer.bytes.data(), static_cast<int>(transfer.bytes.size()), MPI_BYTE, to, tag, MPI_COMM_WORLD,
               &transfer.request);
    ++open_transfers_;
  }

  void invite() {
    const std::string way = bells_->share();
    for (int to = 1; to < size_; ++to) post(to, way, invitation);
  }

  void wake_if_dozing() {
    if (std::exchange(dozing_, false)) bells_->ring(rank_);
  }

  void post_message(int to, std::string message) {
    size_t sent = 0;
    for (; message.size() - sent > largest_piece; sent += largest_piece) {
      post(to, message.substr(sent, largest_piece), more_pieces);
    }
    post(to, sent == 0 ? std::move(message) : message.substr(sent), last_piece);
  }

  bool accept() {
    int found = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status status;
    // A probe that finds nothing moves the network on, so the next one may succeed.
    for (int attempt = 0; attempt < 2 && found == 0; ++attempt) {
      mpi_.improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &found, &message, &status);
    }
    if (found == 0) return false;
    int bytes = 0;
    mpi_.get_count(&status, MPI_BYTE, &bytes);
    Transfer& transfer = peers_[status.MPI_SOURCE].receives.emplace_back(Transfer{spare_message(bytes)});
    transfer.tag = status.MPI_TAG;
    mpi_.imrecv(transfer.bytes.data(), bytes, MPI_BYTE, &message, &transfer.request);
    ++open_transfers_;
    return true;
  }

  bool oldest_is_done(std::deque<Transfer>& transfers) {
    int done = 0;
    if (!transfers.empty()) mpi_.test(&transfers.front().request, &done, MPI_STATUS_IGNORE);
    open_transfers_ -= done != 0 ? 1 : 0;
    return done != 0;
  }

  /// Returns whether any was done.
  bool retire_sends(Peer& peer) {
    const size_t before = peer.sends.size();
    for (; oldest_is_done(peer.sends); peer.sends.pop_front()) recycle_message(std::move(peer.sends.front().bytes));
    return peer.sends.size() != before;
  }

  /// Returns the messages that are now whole.
  std::vector<std::pair<uint32_t, std::string>> advance_transfers() {
    std::vector<std::pair<uint32_t, std::string>> arrived;
    // A few at a time, so that they are used while they are still in the cache.
    for (int accepted = 0; accepted < 4 && accept(); ++accepted) active_ = Clock::now();
    for (int from = 0; from < size_ && open_transfers_ != 0; ++from) {
      Peer& peer = peers_[from];
      if (retire_sends(peer)) {
        active_ = Clock::now();
        // The message may have been held back at the first ring.
        bells_->ring(from);
      }
      for (; oldest_is_done(peer.receives); peer.receives.pop_front()) {
        Transfer& transfer = peer.receives.front();
        peer.partial = peer.partial.empty() ? std::move(transfer.bytes) : std::move(peer.partial) + transfer.bytes;
        farewells_ += transfer.tag == farewell ? 1 : 0;
        if (transfer.tag == invitation) bells_->join(std::exchange(peer.partial, {}));
        if (transfer.tag == last_piece) arrived.emplace_back(from, std::exchange(peer.partial, {}));
      }
    }
    return arrived;
  }

  /// Returns whether a message has begun to arrive, has arrived or has left.
  bool progress() {
    const std::unique_lock delivering(delivering_, std::try_to_lock);
    if (!delivering || has_left_) return false;
    std::unique_lock lock(mutex_);
    const Clock::time_point last_active = active_;
    auto arrived = advance_transfers();
    const bool has_moved = active_ != last_active;
    lock.unlock();
    for (auto& [from, message] : arrived) {
      if (receiver_) receiver_(from, std::move(message));
    }
    return has_moved || !arrived.empty();
  }

  void communicate() {
    using std::chrono::microseconds;
    // A worker's threads poll when they run out of work, so only the master depends on quick looks.
    const Clock::duration shortest = microseconds(rank_ == 0 ? 80 : 250);
    prctl(PR_SET_TIMERSLACK, 5000);
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return listening_ || closed_; });
    PollingClock polling;
    for (bool said_farewell = false; !said_farewell || farewells_ < size_ || open_transfers_ != 0;) {
      if (closed_ && !std::exchange(said_farewell, true)) {
        for (int to = 0; to < size_; ++to) {
          post(to, {}, farewell);
          bells_->ring(to);
        }
      }
      const uint32_t rings = bells_->rings();
      lock.unlock();
      const bool has_moved = progress();
      polling.end_step(has_moved);
      lock.lock();
      if (has_moved) continue;
      // The longer it has been quiet, the less a late look can cost in proportion.
      const Clock::duration longest = open_transfers_ != 0 ? shortest : microseconds(5000);
      const Clock::duration pause =
          bells_->reach_all() ? longest : std::clamp<Clock::duration>((Clock::now() - active_) / 8, shortest, longest);
      dozing_ = pause > 2 * shortest;
      lock.unlock();
      bells_->sleep(rings, pause);
      lock.lock();
    }
  }

  const MpiLibrary mpi_;
  int rank_ = 0;
  int size_ = 1;

  bool allows_threads_ = false;
  std::optional<Doorbells> bells_;

  std::mutex delivering_;  ///< Taken before `mutex_`, and held while the receiver runs.
  Receiver receiver_;
  bool has_left_ = false;

  std::mutex mutex_;  ///< For the rest, and for MPI.
  std::condition_variable changed_;
  bool listening_ = false;
  bool closed_ = false;
  bool dozing_ = false;
  Clock::time_point active_ = Clock::now();
  std::vector<Peer> peers_;
  size_t open_transfers_ = 0;
  int farewells_ = 0;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Transport> make_mpi_transport() { return std::make_unique<MpiTransport>(); }

}  // namespace asterism
