#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

// Sixteen spellings, each front-coded against the first. Any of them decodes with two copies and no loop.
//
// A block is a byte that gives the size of its numbers (1, 2, 4 or 8), two numbers for each spelling, and the
// suffixes. The numbers are how much the spelling shares with the first, and where its suffix ends.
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
  void add(std::string_view spelling);
  /// Returns the block, and starts another.
  std::string finish();

 private:
  std::array<uint64_t, 2 * block_terms> numbers_{};
  std::string suffixes_;
  size_t count_ = 0;
};

template <class Number>
std::string_view read_block_with(const char* numbers, size_t position, std::string& scratch) {
  const auto number = [&](size_t index) {
    Number value;
    std::memcpy(&value, numbers + index * sizeof value, sizeof value);
    return size_t{value};
  };
  const char* suffixes = numbers + 2 * block_terms * sizeof(Number);
  const size_t shared = number(2 * position);
  const size_t begin = position == 0 ? 0 : number(2 * position - 1);
  const size_t length = number(2 * position + 1) - begin;
  if (shared == 0) return {suffixes + begin, length};
  // Copies of a fixed size need no call. The file's padding allows them.
  constexpr size_t short_copy = 64;
  if (scratch.size() < shared + length + short_copy) scratch.resize(shared + length + short_copy);
  char* out = scratch.data();
  if (shared <= short_copy && length <= short_copy / 2) {
    std::memcpy(out, suffixes, short_copy);
    std::memcpy(out + shared, suffixes + begin, short_copy / 2);
  } else {
    std::memcpy(out, suffixes, shared);
    std::memcpy(out + shared, suffixes + begin, length);
  }
  return {out, shared + length};
}

/// The result lies in the block or at the start of `scratch`. 64 bytes after the block must be readable.
inline std::string_view read_block(const char* block, size_t position, std::string& scratch) {
  switch (block[0]) {
    case 1: return read_block_with<uint8_t>(block + 1, position, scratch);
    case 2: return read_block_with<uint16_t>(block + 1, position, scratch);
    case 4: return read_block_with<uint32_t>(block + 1, position, scratch);
    default: return read_block_with<uint64_t>(block + 1, position, scratch);
  }
}

}  // namespace asterism::storage
