#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace asterism::storage {

/// So many bytes after a block must be readable.
inline constexpr size_t block_padding = 64;

/// A text where a block holds it: a piece of the block's first spelling, and then a piece of its own suffix.
/// The head is empty or lies in a block, so `block_padding` bytes after it can be read.
struct SplitText {
  std::string_view head;
  std::string_view tail;

  size_t size() const { return head.size() + tail.size(); }
  char operator[](size_t position) const {
    return *(position < head.size() ? head.data() + position : tail.data() + (position - head.size()));
  }

  // For at most `size` bytes.
  SplitText first(size_t bytes) const {
    const size_t of_head = std::min(bytes, head.size());
    return {{head.begin(), of_head}, {tail.begin(), bytes - of_head}};
  }
  SplitText after(size_t bytes) const {
    const size_t of_head = std::min(bytes, head.size());
    const size_t of_tail = bytes - of_head;
    return {{head.data() + of_head, head.size() - of_head}, {tail.data() + of_tail, tail.size() - of_tail}};
  }
};

}  // namespace asterism::storage
