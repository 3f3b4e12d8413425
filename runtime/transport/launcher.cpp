#include "runtime/transport/launcher.h"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <string_view>

#include "runtime/transport/transport.h"

namespace asterism {
namespace {

std::optional<int> number_in_environment(const char* name) {
  const char* const text = std::getenv(name);
  if (text == nullptr) return std::nullopt;
  return static_cast<int>(std::strtol(text, nullptr, 10));
}

/// Hydra and Slurm hand each rank a socket to its launcher.
std::optional<int> inherited_socket() {
  const std::optional<int> descriptor = number_in_environment("PMI_FD");
  struct stat file = {};
  return descriptor && fstat(*descriptor, &file) == 0 && S_ISSOCK(file.st_mode) ? descriptor : std::nullopt;
}

/// Under `mpiexec -pmi-port`, MPICH connects to HOST:PORT itself, before it opens any other socket.
std::optional<int> connected_socket() {
  const char* const variable = std::getenv("PMI_PORT");
  if (variable == nullptr) return std::nullopt;
  const std::string_view address = variable;
  const std::string_view wanted_port = address.substr(address.rfind(':') + 1);
  constexpr int most_descriptors = 1024;
  for (int descriptor = 0; descriptor < most_descriptors; ++descriptor) {
    sockaddr_storage storage{};
    socklen_t size = sizeof storage;
    auto* const peer = reinterpret_cast<sockaddr*>(&storage);
    std::array<char, NI_MAXSERV> port{};
    if (getpeername(descriptor, peer, &size) == 0 &&
        getnameinfo(peer, size, nullptr, 0, port.data(), port.size(), NI_NUMERICSERV) == 0 &&
        port.data() == wanted_port)
      return descriptor;
  }
  return std::nullopt;
}

/// A rank's number alone proves nothing: it may be left over from a job that started this shell.
std::optional<uint32_t> rank_with_a_launcher() {
  if (inherited_socket()) return number_in_environment("PMI_RANK");
  if (std::getenv("PMI_PORT") != nullptr) return number_in_environment("PMI_ID");
  return std::nullopt;
}

}  // namespace

void meet_at_launcher() {
  std::optional<int> launcher = inherited_socket();
  if (!launcher) launcher = connected_socket();
  constexpr std::string_view request = "cmd=barrier_in\n";
  if (!launcher || write(*launcher, request.data(), request.size()) < 0) return;
  for (char byte = 0; byte != '\n' && TEMP_FAILURE_RETRY(read(*launcher, &byte, 1)) == 1;) {
  }
}

std::optional<uint32_t> launched_rank() {
  // Kept, since the end of MPI closes the socket.
  static const std::optional<uint32_t> rank = rank_with_a_launcher();
  return rank;
}

}  // namespace asterism
