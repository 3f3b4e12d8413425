#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include <limits>
#include "index/layout/split_text.h"

// Sixteen spellings, each front-coded against the first. Any of them decodes with two copies and no loop.
//
// A block is a byte that gives the size of its numbers (1, 2, 4 or 8), two numbers for each spelling, and the
// suffixes. The numbers are how much the spelling shares with the first, and where its suffix ends. A share with all
// bits set says that the suffix is the whole spelling, coded as symbol_code.h describes.
namespace asterism::storage {

inline constexpr size_t block_terms = 16;

inline size_t shared_length(std::string_view left, std::string_view right) {
  const size_t limit = std::min(left.size(), right.size());
  size_t length = 0;
  while (length + 8 <= limit && std::memcmp(left.data() + length, right.data() + length, 8) == 0) length += 8;
  while (length < limit && left[length] == right[length]) ++length;
  return length;
}

class TermBlockWriter {
 public:
  size_t count() const { return count_; }
  /// Returns the size of its suffix.
  size_t add(std::string_view spelling);
  /// It shares nothing, and nothing can be shared with it.
  void add_coded(std::string_view coded);
  /// Returns the block, and starts another.
  std::string finish();

 private:
  static constexpr uint64_t coded_share = UINT64_MAX;

  void add_suffix(uint64_t shared, std::string_view suffix);

  std::array<uint64_t, 2 * block_terms> numbers_{};
  std::string suffixes_;
  size_t count_ = 0;
};

/// A spelling as its block has it.
struct BlockEntry {
  SplitText text;
  bool is_coded = false;  ///< The tail then has the coded spelling.
};

template <class Number>
[[gnu::always_inline]] inline BlockEntry find_in_block_with(const char* numbers, size_t position) {
  const auto number = [&](size_t index) {
    Number value;
    std::memcpy(&value, numbers + index * sizeof value, sizeof value);
    return size_t{value};
  };
  const char* suffixes = numbers + 2 * block_terms * sizeof(Number);
  const size_t shared = number(2 * position);
  const size_t end = number(2 * position + 1);
  if (shared == std::numeric_limits<Number>::max()) [[unlikely]] {
    const size_t begin = position != 0 ? number(2 * position - 1) : 0;
    return {{.tail = {suffixes + begin, end - begin}}, true};
  }
  // The first spelling shares nothing, so the block's first number is the 0 at which its suffix begins.
  const size_t begin = number(2 * position - (position != 0 ? 1 : 0));
  return {{{suffixes, shared}, {suffixes + begin, end - begin}}};
}

[[gnu::always_inline]] inline BlockEntry find_in_block(const char* block, size_t position) {
  if (block[0] == 2) return find_in_block_with<uint16_t>(block + 1, position);
  if (block[0] == 1) return find_in_block_with<uint8_t>(block + 1, position);
  if (block[0] == 4) return find_in_block_with<uint32_t>(block + 1, position);
  return find_in_block_with<uint64_t>(block + 1, position);
}

/// May read and write `block_padding` bytes too many. Copies of a fixed size need no call, and few branches that depend
/// on the text's length, which no processor can predict.
inline void copy_from_block(char* out, std::string_view text) {
  constexpr size_t piece = block_padding / 2;
  if (text.size() > 5 * piece) {
    std::memcpy(out, text.data(), text.size());
    return;
  }
  std::memcpy(out, text.data(), piece);
  if (text.size() <= piece) return;
  const size_t last = text.size() - piece;
#pragma GCC unroll 4
  for (size_t offset = piece; offset < 5 * piece; offset += piece) {
    std::memcpy(out + std::min(offset, last), text.data() + std::min(offset, last), piece);
  }
}

/// For a text that lies in a block. The result lies there too, or at the start of `scratch`.
[[gnu::always_inline]] inline std::string_view join(SplitText text, std::string& scratch) {
  if (text.head.empty()) return text.tail;
  if (scratch.size() < text.size() + block_padding) scratch.resize(text.size() + block_padding);
  char* const out = scratch.data();
  copy_from_block(out, text.head);
  copy_from_block(out + text.head.size(), text.tail);
  return {out, text.size()};
}

}  // namespace asterism::storage
