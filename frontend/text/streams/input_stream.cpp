#include "frontend/text/streams/input_stream.h"

namespace asterism {
namespace {

constexpr size_t smallest_direct_read = 1024;
constexpr size_t buffered_read = size_t{32} << 10;

}  // namespace

size_t InputStream::read_source(std::span<char> out) {
  const size_t size = source_->read(out);
  if (size == 0) source_.reset();
  return size;
}

std::string_view InputStream::peek(size_t size) {
  while (source_ && buffer_.size() - start_ < size) {
    buffer_.erase(0, std::exchange(start_, 0));
    const size_t had = buffer_.size();
    buffer_.resize(had + buffered_read);
    buffer_.resize(had + read_source({buffer_.data() + had, buffered_read}));
  }
  return std::string_view(buffer_).substr(start_);
}

void InputStream::put_back(std::string_view bytes) { buffer_.replace(0, std::exchange(start_, 0), bytes); }

bool InputStream::fill(std::string& text, size_t kept, size_t size) {
  text.resize(size);
  while (kept < size) {
    const size_t wanted = size - kept;
    size_t count = 0;
    if (source_ && start_ == buffer_.size() && wanted >= smallest_direct_read) {
      count = read_source({text.data() + kept, wanted});
    } else {
      count = peek(1).copy(text.data() + kept, wanted);
      skip(count);
    }
    if (count == 0) {
      text.resize(kept);
      return false;
    }
    kept += count;
  }
  return true;
}

}  // namespace asterism
