#include "cli/io/staged_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <chrono>
#include <system_error>
#include <tuple>

#include <fmt/core.h>

namespace asterism::cli {

void require_success(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

std::string descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

StagedFile::StagedFile(std::filesystem::path target) : target_(std::move(target)) {
  constexpr mode_t anyone = 0666;
  struct stat old = {};
  const bool replaces = stat(target_.c_str(), &old) == 0;
  // Renaming would get round the file's own write protection.
  if (replaces) require_success(access(target_.c_str(), W_OK) == 0);
  const mode_t mode = replaces ? old.st_mode & ACCESSPERMS : anyone;

  const std::filesystem::path folder = target_.has_parent_path() ? target_.parent_path() : ".";
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  temporary_ = folder / fmt::format(".asterism-{}-{:x}.part", getpid(), now);
  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
  if (!file_ || access(descriptor_path(descriptor()).c_str(), F_OK) != 0) {
    file_ = Descriptor(open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
    require_success(static_cast<bool>(file_));
    has_name_ = true;
  }
  if (!replaces) return;
  // Only root may give a file away, and some file systems have no permissions.
  std::ignore = fchown(descriptor(), old.st_uid, old.st_gid);
  fchmod(descriptor(), mode);
}

StagedFile::~StagedFile() {
  if (has_name_) unlink(temporary_.c_str());
}

void StagedFile::commit() {
  // Else a power cut could leave an empty file in the place of the old one. A network file system also reports a full
  // disk only now. EINVAL is of one that has no sync.
  require_success(fsync(descriptor()) == 0 || errno == EINVAL);
  if (!has_name_) {
    const std::string nameless = descriptor_path(descriptor());
    require_success(linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0);
    has_name_ = true;
  }
  require_success(rename(temporary_.c_str(), target_.c_str()) == 0);
  has_name_ = false;
}

}  // namespace asterism::cli
