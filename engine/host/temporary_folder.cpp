#include "engine/host/temporary_folder.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <random>

#include <fmt/core.h>

#include "frontend/error.h"

namespace asterism {

std::string TemporaryFolder::new_name() {
  std::random_device random;
  return fmt::format("asterism-{:08x}{:08x}{:08x}", random(), random(), random());
}

std::filesystem::path TemporaryFolder::path_of(const std::string& name) {
  const char* const chosen = std::getenv("TMPDIR");
  return std::filesystem::path(chosen != nullptr && *chosen != 0 ? chosen : "/tmp") / name;
}

TemporaryFolder::TemporaryFolder(const std::string& name) : path_(path_of(name)) {
  if (mkdir(path_.c_str(), S_IRWXU) == 0) return;
  const int cause = errno;
  struct stat status{};
  if (cause == EEXIST && lstat(path_.c_str(), &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid())
    return;
  throw Error(ErrorKind::io, fmt::format("cannot make a temporary folder in {}: {}", path_.parent_path().string(),
                                         std::generic_category().message(cause)));
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace asterism
