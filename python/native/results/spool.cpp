#include "python/native/results/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace asterism::python {
namespace {

/// What comes before a batch's arrays in the file.
struct SpooledSizes {
  size_t rows, columns, terms, text;
};

[[noreturn]] void fail_to_spool(int cause) {
  throw Error(ErrorKind::io, "cannot keep the result in a temporary file: " + std::generic_category().message(cause));
}

/// Repeats a `pread` or `pwrite` until it has moved all bytes.
template <class Call, class Byte>
void transfer(Call call, int file, Byte* data, size_t size, uint64_t& offset) {
  for (const Byte* const end = data + size; data != end;) {
    const ssize_t moved = call(file, data, end - data, offset);
    if (moved < 0 && errno == EINTR) continue;
    if (moved <= 0) fail_to_spool(moved < 0 ? errno : EIO);
    data += moved;
    offset += moved;
  }
}

}  // namespace

Spool::~Spool() {
  if (file_ >= 0) close(file_);
}

void Spool::open_file() {
  const char* const chosen = std::getenv("TMPDIR");
  std::string path = std::string(chosen != nullptr && *chosen != 0 ? chosen : "/tmp") + "/asterism-result-XXXXXX";
  file_ = mkostemp(path.data(), O_CLOEXEC);
  if (file_ < 0) fail_to_spool(errno);
  unlink(path.c_str());
}

void Spool::write(const void* data, size_t size) {
  transfer(pwrite, file_, static_cast<const char*>(data), size, written_);
}

void Spool::read(void* data, size_t size) { transfer(pread, file_, static_cast<char*>(data), size, read_); }

void Spool::push(Batch batch) {
  if (!memory_is_full()) {
    bytes_in_memory_ += batch.bytes();
    in_memory_.push_back(std::move(batch));
    return;
  }
  if (file_ < 0) open_file();
  const SpooledSizes sizes{batch.rows, batch.columns, batch.terms.size(), batch.text.size()};
  write(&sizes, sizeof sizes);
  write(batch.cells.data(), batch.cells.size() * sizeof(uint32_t));
  write(batch.terms.data(), batch.terms.size() * sizeof(Batch::Entry));
  write(batch.text.data(), batch.text.size());
}

std::optional<Batch> Spool::pop() {
  if (!in_memory_.empty()) {
    Batch batch = std::move(in_memory_.front());
    in_memory_.pop_front();
    bytes_in_memory_ -= batch.bytes();
    return batch;
  }
  if (read_ == written_) return std::nullopt;
  SpooledSizes sizes{};
  read(&sizes, sizeof sizes);
  Batch batch{sizes.rows, sizes.columns, std::vector<uint32_t>(sizes.rows * sizes.columns),
              std::vector<Batch::Entry>(sizes.terms), std::string(sizes.text, 0)};
  read(batch.cells.data(), batch.cells.size() * sizeof(uint32_t));
  read(batch.terms.data(), batch.terms.size() * sizeof(Batch::Entry));
  read(batch.text.data(), batch.text.size());
  return batch;
}

}  // namespace asterism::python
