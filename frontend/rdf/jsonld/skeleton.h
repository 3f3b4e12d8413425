#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "frontend/stop_signal.h"
#include "frontend/text/streams/input_stream.h"

namespace asterism::jsonld {

/// The text of a large object without the items of its large arrays. It has all that decides what those items mean,
/// even a `@context` or an `@id` that comes after them. Offsets count the bytes of the decoded file.
struct Skeleton {
  struct Hole {
    size_t position = 0;  ///< Of its `[` in the text.
    uint64_t start = 0;   ///< The offset of its `[`.
    uint64_t end = 0;     ///< The offset of its `]`, or of where the JSON breaks off.
  };

  std::string text;
  uint64_t start = 0;
  std::vector<Hole> holes;

  uint64_t offset_of(const char* place) const;
};

/// A second reader of a file, which runs ahead of the first to fetch skeletons. It only moves forward.
class Scout {
 public:
  /// The input's next byte has that offset.
  Scout(InputStream input, uint64_t offset) : input_(std::move(input)), offset_(offset) {}

  uint64_t offset() const { return offset_; }

  /// Of the object at `start`, which is not behind it. Arrays of `hole_bytes` or more become holes. The text is left
  /// incomplete where the JSON breaks off, or once it is longer than an item may be.
  Skeleton fetch(uint64_t start, size_t hole_bytes, const StopSignal* stop);

 private:
  std::string_view next_block(const StopSignal* stop);
  void advance(size_t size);

  InputStream input_;
  uint64_t offset_;
};

}  // namespace asterism::jsonld
