#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "frontend/error.h"

namespace asterism {

/// Where an InputStream's bytes come from.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// Writes some bytes and returns their number, which is 0 only at the end. `out` has room for a kilobyte or more.
  virtual size_t read(std::span<char> out) = 0;
};

/// A named sequence of bytes, which can be looked at before it is taken.
class InputStream {
 public:
  InputStream(std::string name, std::unique_ptr<ByteSource> source)
      : name_(std::move(name)), source_(std::move(source)) {}
  InputStream(std::string name, std::string bytes) : name_(std::move(name)), buffer_(std::move(bytes)) {}

  const std::string& name() const { return name_; }

  /// The next bytes: `size` or more of them, unless the stream ends first. The view lasts until the next call.
  std::string_view peek(size_t size);
  /// Takes bytes that peek() has shown.
  void skip(size_t size) { start_ += size; }
  /// Makes `bytes` the next to be read.
  void put_back(std::string_view bytes);

  /// Keeps the first `kept` bytes of `text` and reads on until it has `size`. False if the stream ends before that.
  bool fill(std::string& text, size_t kept, size_t size);

  /// An error that names the stream.
  Error error(ErrorKind kind, const std::string& message) const { return {kind, message, TextLocation{name_}}; }

 private:
  size_t read_source(std::span<char> out);

  std::string name_;
  std::unique_ptr<ByteSource> source_;  ///< Null once it has ended.
  std::string buffer_;
  size_t start_ = 0;
};

}  // namespace asterism
