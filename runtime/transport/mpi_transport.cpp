#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "frontend/error.h"
#include "runtime/transport/mpi_library.h"
#include "runtime/transport/transport.h"

namespace asterism {
namespace {

/// MPI counts in ints, so a longer message goes in pieces.
constexpr size_t largest_piece = size_t{64} << 20;

enum MpiTag : int {
  last_piece,
  more_pieces,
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

/// Over TCP, MPICH 4.0 hangs in MPI_Finalize if one rank gets there while another still polls: the first stops
/// answering before the second has closed its connections. So the ranks first meet outside MPI, in the barrier of
/// the launcher's PMI, which MPICH speaks in this form but does not export.
void meet_at_launcher() {
  const char* const number = std::getenv("PMI_FD");
  if (number == nullptr) return;
  const int launcher = static_cast<int>(std::strtol(number, nullptr, 10));
  constexpr std::string_view request = "cmd=barrier_in\n";
  if (write(launcher, request.data(), request.size()) < 0) return;
  for (char byte = 0; byte != '\n' && TEMP_FAILURE_RETRY(read(launcher, &byte, 1)) == 1;) {
  }
}

/// One thread makes all MPI calls, none of which blocks, since MPICH waits by spinning. MPI's own handler for errors
/// ends the job, which is right: no rank can go on without another.
class MpiTransport final : public Transport {
 public:
  MpiTransport() : mpi_(MpiLibrary::load()) {
    std::promise<void> started;
    std::future<void> ready = started.get_future();
    thread_ = std::thread([this, started = std::move(started)]() mutable {
      int provided = 0;
      mpi_.init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
      mpi_.comm_rank(MPI_COMM_WORLD, &rank_);
      mpi_.comm_size(MPI_COMM_WORLD, &size_);
      peers_.resize(size_);
      started.set_value();
      communicate();
      meet_at_launcher();
      mpi_.finalize();
    });
    ready.wait();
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
    {
      const std::lock_guard lock(mutex_);
      if (!closed_) outbox_.emplace_back(to, std::move(message));
    }
    changed_.notify_one();
  }

  void close() override {
    const std::scoped_lock lock(mutex_, delivering_);
    receiver_ = nullptr;
    closed_ = true;
    changed_.notify_one();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void post(int to, std::string bytes, MpiTag tag) {
    Transfer& transfer = peers_[to].sends.emplace_back(Transfer{std::move(bytes)});
    mpi_.isend(transfer.bytes.data(), static_cast<int>(transfer.bytes.size()), MPI_BYTE, to, tag, MPI_COMM_WORLD,
               &transfer.request);
    ++open_transfers_;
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
    Transfer& transfer = peers_[status.MPI_SOURCE].receives.emplace_back(Transfer{std::string(bytes, '\0')});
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

  void deliver(int from, Transfer& transfer) {
    std::string& partial = peers_[from].partial;
    partial = partial.empty() ? std::move(transfer.bytes) : std::move(partial) + transfer.bytes;
    farewells_ += transfer.tag == farewell ? 1 : 0;
    if (transfer.tag != last_piece) return;
    const std::lock_guard lock(delivering_);
    if (receiver_) receiver_(from, std::move(partial));
    partial.clear();
  }

  /// Returns whether anything happened.
  bool progress() {
    bool moved = false;
    for (int accepted = 0; accepted < 64 && accept(); ++accepted) moved = true;
    for (int peer = 0; peer < size_ && open_transfers_ != 0; ++peer) {
      for (auto& sends = peers_[peer].sends; oldest_is_done(sends); sends.pop_front()) moved = true;
      for (auto& receives = peers_[peer].receives; oldest_is_done(receives); receives.pop_front()) {
        deliver(peer, receives.front());
        moved = true;
      }
    }
    return moved;
  }

  void communicate() {
    using std::chrono::microseconds;
    prctl(PR_SET_TIMERSLACK, 5000);
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return listening_ || closed_; });
    bool said_farewell = false;
    for (Clock::time_point active = Clock::now(); !said_farewell || farewells_ < size_ || open_transfers_ != 0;) {
      std::vector<std::pair<uint32_t, std::string>> outgoing = std::exchange(outbox_, {});
      const bool leaves = closed_ && !std::exchange(said_farewell, true);
      lock.unlock();
      for (auto& [to, message] : outgoing) post_message(static_cast<int>(to), std::move(message));
      for (int to = 0; leaves && to < size_; ++to) post(to, {}, farewell);
      const bool moved = progress() || !outgoing.empty() || leaves;
      lock.lock();
      if (moved) {
        active = Clock::now();
      } else if (outbox_.empty()) {
        // The longer it has been quiet, the less a late look can cost in proportion.
        const Clock::duration longest = microseconds(open_transfers_ != 0 ? 200 : 5000);
        changed_.wait_for(lock, std::clamp<Clock::duration>((Clock::now() - active) / 8, microseconds(60), longest));
      }
    }
  }

  const MpiLibrary mpi_;
  int rank_ = 0;
  int size_ = 1;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::pair<uint32_t, std::string>> outbox_;
  bool listening_ = false;
  bool closed_ = false;
  std::mutex delivering_;
  Receiver receiver_;

  // Only the thread uses these.
  std::vector<Peer> peers_;
  size_t open_transfers_ = 0;
  int farewells_ = 0;
  std::thread thread_;
};

}  // namespace

std::optional<uint32_t> launched_rank() {
  // Hydra and Slurm's PMI set the first; Hydra with a port in place of a pipe sets the second.
  for (const char* name : {"PMI_RANK", "PMI_ID"}) {
    if (const char* rank = std::getenv(name)) return std::strtoul(rank, nullptr, 10);
  }
  return std::nullopt;
}

std::unique_ptr<Transport> make_mpi_transport() { return std::make_unique<MpiTransport>(); }

}  // namespace asterism
