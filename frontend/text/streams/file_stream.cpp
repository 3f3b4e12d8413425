#include "frontend/text/streams/file_stream.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

namespace asterism {
namespace {

class FileSource : public ByteSource {
 public:
  // Without O_NONBLOCK, opening a named pipe would wait for its writer, and nothing could interrupt that.
  FileSource(const std::string& path, std::string name, std::function<void(size_t)> on_read)
      : name_(std::move(name)),
        on_read_(std::move(on_read)),
        descriptor_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) fail("cannot open the file: ");
    // A larger pipe lets its writer work while we parse. Where this fails, nothing else changes.
    fcntl(descriptor_, F_SETPIPE_SZ, largest_read);
  }
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(descriptor_); }

  size_t read(std::span<char> out) override {
    while (true) {
      pollfd request{.fd = descriptor_, .events = POLLIN};
      const int ready = poll(&request, 1, patience_in_milliseconds);
      const ssize_t size = ready > 0 ? ::read(descriptor_, out.data(), std::min<size_t>(out.size(), largest_read)) : -1;
      if (size < 0 && ready != 0 && errno != EINTR && errno != EAGAIN) fail("cannot read the file: ");
      on_read_(std::max<ssize_t>(size, 0));
      if (size >= 0) return size;
    }
  }

 private:
  static constexpr int patience_in_milliseconds = 50;
  static constexpr int largest_read = 1 << 20;

  [[noreturn]] void fail(const char* what) const {
    const std::string cause = std::generic_category().message(errno);
    throw Error(ErrorKind::io, what + cause, TextLocation{name_});
  }

  std::string name_;
  std::function<void(size_t)> on_read_;
  int descriptor_;
};

}  // namespace

InputStream open_file_stream(const std::string& path, std::function<void(size_t)> on_read) {
  const std::string name = path == "-" ? "<stdin>" : path;
  return {name, std::make_unique<FileSource>(path, name, std::move(on_read))};
}

}  // namespace asterism
