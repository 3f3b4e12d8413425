#include "frontend/text/streams/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <system_error>
#include <utility>

#include <fmt/core.h>

namespace asterism {
namespace {

class SpoolFile {
 public:
  explicit SpoolFile(std::string name) : name_(std::move(name)) {
    const char* const chosen = std::getenv("TMPDIR");
    folder_ = chosen != nullptr && *chosen != 0 ? chosen : "/tmp";
    std::string path = folder_ + "/asterism-XXXXXX";
    descriptor_ = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor_ < 0) fail();
    unlink(path.c_str());
  }
  SpoolFile(const SpoolFile&) = delete;
  SpoolFile& operator=(const SpoolFile&) = delete;
  ~SpoolFile() { close(descriptor_); }

  void append(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t size = write(descriptor_, bytes.data(), bytes.size());
      if (size < 0 && errno != EINTR) fail();
      if (size > 0) bytes.remove_prefix(size);
    }
  }

  size_t read(off_t offset, std::span<char> out) const {
    while (true) {
      const ssize_t size = pread(descriptor_, out.data(), out.size(), offset);
      if (size >= 0) return size;
      if (errno != EINTR) fail();
    }
  }

 private:
  [[noreturn]] void fail() const {
    const std::string cause = std::generic_category().message(errno);
    throw Error(ErrorKind::io, fmt::format("cannot keep a copy of the input in {} (TMPDIR): {}", folder_, cause),
                TextLocation{name_});
  }

  std::string name_;
  std::string folder_;
  int descriptor_ = -1;
};

class SpoolSource : public ByteSource {
 public:
  explicit SpoolSource(std::shared_ptr<const SpoolFile> file) : file_(std::move(file)) {}

  size_t read(std::span<char> out) override {
    const size_t size = file_->read(offset_, out);
    offset_ += static_cast<off_t>(size);
    return size;
  }

 private:
  std::shared_ptr<const SpoolFile> file_;
  off_t offset_ = 0;
};

}  // namespace

std::function<InputStream()> spool(InputStream& input) {
  const auto file = std::make_shared<const SpoolFile>(input.name());
  for (std::string_view bytes; !(bytes = input.peek(1)).empty(); input.skip(bytes.size())) file->append(bytes);
  return [file, name = input.name()] { return InputStream(name, std::make_unique<SpoolSource>(file)); };
}

}  // namespace asterism
