#include "cli/io/output.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <cerrno>
#include <csignal>

#include <fmt/core.h>

#include "cli/io/signals.h"

namespace asterism::cli {
namespace {

namespace fs = std::filesystem;

constexpr int patience_in_milliseconds = 50;

bool is_pipe(int descriptor) {
  struct stat status = {};
  return fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode);
}

bool names_own_descriptor(const fs::path& link) {
  std::error_code absent;
  return fs::equivalent(link.parent_path(), "/proc/self/fd", absent);
}

/// Without O_NONBLOCK, opening a named pipe would wait for its reader, and nothing could interrupt that.
Descriptor open_special_file(const fs::path& path) {
  while (true) {
    Descriptor file(open(path.c_str(), O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    if (file) return file;
    require_success(errno == ENXIO && fs::is_fifo(path));
    interruption().check();
    poll(nullptr, 0, patience_in_milliseconds);
  }
}

}  // namespace

Output::Output(const std::string& path) : name_(path.empty() || path == "-" ? "" : path) {
  try {
    if (name_.empty()) {
      share(STDOUT_FILENO);
    } else {
      open_path(name_);
    }
  } catch (const std::system_error& error) {
    fail(error.code());
  }
  // A larger pipe takes fewer turns between us and its reader. Where this fails, nothing else changes.
  constexpr int pipe_size = 1 << 20;
  fcntl(descriptor(), F_SETPIPE_SZ, pipe_size);
}

void Output::open_path(const fs::path& path) {
  // This also throws on a cycle of links.
  const fs::file_status status = fs::status(path);
  if (fs::is_symlink(path)) {
    // /dev/stdout may stand for a file that the shell is appending to.
    if (names_own_descriptor(path)) return share(std::stoi(path.filename()));
    return open_path(path.parent_path() / fs::read_symlink(path));
  }
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    direct_ = open_special_file(path);
  } else {
    staged_.emplace(path);
  }
}

void Output::share(int descriptor) {
  // A write that blocks could not be cancelled. Opened anew, a pipe can be nonblocking for this process alone.
  if (is_pipe(descriptor) && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY) {
    direct_ = Descriptor(open(descriptor_path(descriptor).c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC));
  }
  if (!direct_) direct_ = Descriptor(fcntl(descriptor, F_DUPFD_CLOEXEC, 0));
  require_success(static_cast<bool>(direct_));
}

void Output::write(std::string_view bytes) {
  while (!bytes.empty()) {
    interruption().check();
    const ssize_t written = ::write(descriptor(), bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
      size_ += written;
    } else if (errno == EAGAIN) {
      wait_for_reader();
    } else if (errno == EPIPE) {
      throw Error(ErrorKind::cancelled, "the output was closed");
    } else if (errno != EINTR) {
      fail({errno, std::generic_category()});
    }
  }
}

void Output::wait_for_reader() const {
  if (deadline_ && Clock::now() > *deadline_) {
    throw Error::shortage("the time limit was reached while the result waited to be read");
  }
  pollfd request{.fd = descriptor(), .events = POLLOUT};
  poll(&request, 1, patience_in_milliseconds);
}

void Output::commit() {
  try {
    if (staged_) staged_->commit();
  } catch (const std::system_error& error) {
    fail(error.code());
  }
}

void Output::set_timeout(std::optional<double> seconds) {
  deadline_.reset();
  if (!seconds) return;
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(*seconds));
}

void Output::shrink_to(uint64_t size) {
  if (!staged_) return;
  const auto end = static_cast<off_t>(size);
  if (ftruncate(descriptor(), end) != 0 || lseek(descriptor(), end, SEEK_SET) < 0) {
    fail({errno, std::generic_category()});
  }
  size_ = size;
}

void Output::fail(std::error_code cause) const {
  throw Error(ErrorKind::io,
              fmt::format("cannot write to {}: {}", name_.empty() ? "standard output" : name_, cause.message()));
}

size_t terminal_width(int descriptor) {
  constexpr size_t usual_width = 80;
  winsize size = {};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col != 0 ? size.ws_col : usual_width;
}

void prepare_standard_streams() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Open in the wrong direction, it fails each use just as the closed one would.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace asterism::cli
