#include "runtime/spill/spill_space.h"

#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "index/files/file.h"

namespace asterism {
namespace {

uint64_t free_bytes_in(const std::filesystem::path& folder) {
  struct statfs status{};
  if (statfs(folder.c_str(), &status) != 0) storage::throw_file_error("spill to", folder);
  return status.f_bavail * status.f_bsize;
}

}  // namespace

std::optional<std::filesystem::path> first_on_a_disk(std::initializer_list<std::filesystem::path> folders) {
  for (const std::filesystem::path& folder : folders) {
    struct statfs status{};
    if (access((folder / ".").c_str(), W_OK | X_OK) != 0 || statfs(folder.c_str(), &status) != 0) continue;
    if (status.f_type != TMPFS_MAGIC && status.f_type != RAMFS_MAGIC && status.f_type != HUGETLBFS_MAGIC) return folder;
  }
  return std::nullopt;
}

const std::optional<std::filesystem::path>& SpillSpace::folder() {
  std::call_once(choosing_, [&] {
    if (is_off()) return;
    const char* const preferred = std::getenv("TMPDIR");
    folder_ = settings_.folder ? settings_.folder
                               : first_on_a_disk({preferred != nullptr ? preferred : "/tmp", "/tmp", "/var/tmp"});
  });
  return folder_;
}

uint64_t SpillSpace::room() {
  // A server outlives many changes of the free disk, so it looks again whenever it holds none of it.
  if (used_ == 0) limit_ = settings_.limit ? *settings_.limit : free_bytes_in(*folder()) / 2 / settings_.ranks_on_host;
  return limit_ - used_;
}

bool SpillSpace::has_room(uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  return room() >= bytes;
}

std::optional<uint64_t> SpillSpace::take(uint64_t least, uint64_t most) {
  const std::lock_guard lock(mutex_);
  const uint64_t bytes = std::min(most, room());
  if (bytes < least) return std::nullopt;
  used_ += bytes;
  return bytes;
}

void SpillSpace::give_back(uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  used_ -= bytes;
}

uint64_t SpillSpace::limit() const {
  const std::lock_guard lock(mutex_);
  return limit_;
}

}  // namespace asterism
