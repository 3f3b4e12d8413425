#include "index/files/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <system_error>

#include <fmt/core.h>
#include <xxhash.h>
#include <cstdlib>

namespace asterism::storage {
namespace {

struct stat status_of(const File& file) {
  struct stat status{};
  if (fstat(file.descriptor(), &status) != 0) throw_file_error("examine", file.path());
  return status;
}

}  // namespace

void throw_file_error(std::string_view action, const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(ErrorKind::io, fmt::format("cannot {} {}: {}", action, path.string(), cause));
}

void throw_damaged(const std::filesystem::path& path, std::string_view cause) {
  throw Error(ErrorKind::bad_input, fmt::format("the store is damaged: {} {}", path.string(), cause));
}

File File::open(const std::filesystem::path& path, int flags) {
  std::optional<File> file = try_open(path, flags);
  if (!file) throw_file_error("open", path);
  return std::move(*file);
}

std::optional<File> File::try_open(const std::filesystem::path& path, int flags) {
  const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor >= 0) return File(descriptor, path);
  if (errno != ENOENT && errno != ENOTDIR) throw_file_error("open", path);
  return std::nullopt;
}

File File::create(const std::filesystem::path& path) { return open(path, O_RDWR | O_CREAT | O_EXCL); }

File File::create_nameless(const std::filesystem::path& folder) {
  int descriptor = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600);
  // On file systems such as NFS, a file must have a name for a moment.
  if (descriptor < 0 && errno == EOPNOTSUPP) {
    std::string name = folder / "asterism-XXXXXX";
    descriptor = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor >= 0) unlink(name.c_str());
  }
  if (descriptor < 0) throw_file_error("create a file in", folder);
  return {descriptor, folder};
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  path_.swap(other.path_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::optional<File> File::entry(std::string_view name) const {
  // Without O_NONBLOCK, a pipe of that name would block for ever.
  const int descriptor = openat(descriptor_, std::string(name).c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor >= 0) return File(descriptor, path_ / name);
  if (errno != ENOENT && errno != ENOTDIR) throw_file_error("open", path_ / name);
  return std::nullopt;
}

File File::writable_entry(std::string_view name, std::filesystem::path path) const {
  const int descriptor =
      openat(descriptor_, std::string(name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0666);
  if (descriptor < 0) throw_file_error("write", path);
  return {descriptor, std::move(path)};
}

uint64_t File::size() const {
  const struct stat status = status_of(*this);
  return S_ISREG(status.st_mode) ? status.st_size : 0;
}

bool File::is_at(const std::filesystem::path& path) const {
  const struct stat own = status_of(*this);
  struct stat named{};
  return stat(path.c_str(), &named) == 0 && named.st_dev == own.st_dev && named.st_ino == own.st_ino;
}

void File::read_at(uint64_t offset, char* out, size_t size) const {
  for (size_t done = 0; done < size;) {
    const ssize_t count = pread(descriptor_, out + done, size - done, offset + done);
    if (count == 0) throw_damaged(path_, "ends early");
    if (count < 0 && errno != EINTR) throw_file_error("read", path_);
    done += std::max<ssize_t>(count, 0);
  }
}

std::string File::read_start(uint64_t limit) const {
  std::string bytes(std::min(size(), limit), '\0');
  read_at(0, bytes.data(), bytes.size());
  return bytes;
}

void File::write_at(uint64_t offset, std::string_view bytes) const {
  for (size_t done = 0; done < bytes.size();) {
    const ssize_t count = pwrite(descriptor_, bytes.data() + done, bytes.size() - done, offset + done);
    if (count < 0 && errno != EINTR) throw_file_error("write", path_);
    done += std::max<ssize_t>(count, 0);
  }
}

void File::sync() const {
  // Some file systems cannot sync a folder.
  if (fsync(descriptor_) != 0 && errno != EINVAL) throw_file_error("write", path_);
}

uint64_t File::checksum(const StopSignal& stop) const {
  const std::unique_ptr<XXH3_state_t, decltype(&XXH3_freeState)> state(XXH3_createState(), XXH3_freeState);
  if (!state) throw std::bad_alloc();
  XXH3_64bits_reset(state.get());
  const uint64_t total = size();
  std::string buffer(std::min<uint64_t>(total, 256 << 10), '\0');
  for (uint64_t offset = 0; offset < total; offset += buffer.size()) {
    stop.check();
    const size_t count = std::min<uint64_t>(buffer.size(), total - offset);
    read_at(offset, buffer.data(), count);
    XXH3_64bits_update(state.get(), buffer.data(), count);
  }
  return XXH3_64bits_digest(state.get());
}

}  // namespace asterism::storage
