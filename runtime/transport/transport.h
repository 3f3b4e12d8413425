#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace asterism {

/// Carries messages of any size between the ranks of a job. Those from one rank to another arrive in order.
class Transport {
 public:
  /// Called by one thread at a time. It neither throws nor waits for another message.
  using Receiver = std::function<void(uint32_t from, std::string message)>;

  /// Waits until the other ranks have closed too.
  virtual ~Transport() = default;

  virtual uint32_t rank() const = 0;
  virtual uint32_t size() const = 0;
  /// Messages wait until this is called, once.
  virtual void listen(Receiver receiver) = 0;
  /// Never waits. Safe to use from many threads.
  virtual void send(uint32_t to, std::string message) = 0;
  /// Passes on what arrives, on this thread, which holds no lock that the receiver takes. It need never be called, and
  /// may return sooner.
  virtual void poll_while(const std::function<bool()>& /*is_idle*/) {}
  /// Once it returns, the receiver is not called again, and what is sent or arrives is dropped.
  virtual void close() = 0;
};

/// The ranks of a job within one process.
std::vector<std::unique_ptr<Transport>> make_local_transports(uint32_t ranks);

/// This process's rank, if a launcher started it as part of a job. It does not start MPI.
std::optional<uint32_t> launched_rank();
/// Starts MPI, which a process can do only once.
std::unique_ptr<Transport> make_mpi_transport();

}  // namespace asterism
