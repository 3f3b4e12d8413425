#include "runtime/transport/launcher.h"

#include <cstdlib>
#include <string_view>

#include <unistd.h>

#include "runtime/transport/transport.h"

namespace asterism {

void meet_at_launcher() {
  const char* const number = std::getenv("PMI_FD");
  if (number == nullptr) return;
  const int launcher = static_cast<int>(std::strtol(number, nullptr, 10));
  constexpr std::string_view request = "cmd=barrier_in\n";
  if (write(launcher, request.data(), request.size()) < 0) return;
  for (char byte = 0; byte != '\n' && TEMP_FAILURE_RETRY(read(launcher, &byte, 1)) == 1;) {
  }
}

std::optional<uint32_t> launched_rank() {
  // Hydra and Slurm's PMI set the first; Hydra with a port in place of a pipe sets the second.
  for (const char* name : {"PMI_RANK", "PMI_ID"}) {
    if (const char* rank = std::getenv(name)) return std::strtoul(rank, nullptr, 10);
  }
  return std::nullopt;
}

}  // namespace asterism
