#include "runtime/functions/text/characters.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "runtime/functions/text/byte_vectors.h"

namespace asterism::functions {
namespace {

/// The bytes of a character after its first.
constexpr ByteRange continuation_bytes{.low = 0x80, .span = 0x3F};

/// Visits vectors that cover `size` bytes, some of them twice, and returns the union of their masks. Four at a time
/// cover most texts in one turn, which makes the loop's end predictable.
template <class Vector, class Visit>
uint32_t union_of_masks(size_t size, const Visit& visit) {
  constexpr size_t at_once = Vector::width == 1 ? 1 : 4;
  const size_t last = size - Vector::width;
  uint32_t masks = 0;
  for (size_t position = 0; position < size; position += at_once * Vector::width) {
#pragma GCC unroll 4
    for (size_t i = 0; i < at_once; ++i) masks |= visit(std::min(position + i * Vector::width, last));
  }
  return masks;
}

/// The union of the first and the last word of a text that has at least one and at most two.
template <class Word>
uint64_t union_of_ends(std::string_view text) {
  Word first = 0;
  Word last = 0;
  std::memcpy(&first, &text.front(), sizeof first);
  std::memcpy(&last, text.data() + text.size() - sizeof last, sizeof last);
  return first | last;
}

bool is_short_ascii_text(std::string_view text) {
  if (text.empty()) return true;
  const uint64_t bytes = text.size() >= 8   ? union_of_ends<uint64_t>(text)
                         : text.size() >= 4 ? union_of_ends<uint32_t>(text)
                                            : static_cast<uint8_t>(text.front() | text[text.size() / 2] | text.back());
  return (bytes & 0x8080808080808080) == 0;
}

}  // namespace

bool is_ascii_text(std::string_view text) {
  if (text.size() < 16) return is_short_ascii_text(text);
  return with_widest_vector(text.size(), [text]<class Vector>(Vector) {
    return union_of_masks<Vector>(text.size(), [&](size_t at) { return Vector::not_ascii(&text[at]); }) == 0;
  });
}

bool is_ascii_text(const storage::SplitText& text) {
  const std::string_view head = text.head;
  if (head.size() > BaselineBytes::width) return is_ascii_text(head) && is_ascii_text(text.tail);
  if (!head.empty() && (BaselineBytes::not_ascii(&head.front()) & ((1U << head.size()) - 1)) != 0) return false;
  return is_ascii_text(text.tail);
}

size_t character_count(std::string_view text) {
  if (is_ascii_text(text)) return text.size();
  return with_widest_vector(text.size(), [text]<class Vector>(Vector) {
    size_t count = text.size();
    size_t position = 0;
    for (; position + Vector::width <= text.size(); position += Vector::width) {
      count -= std::popcount(Vector::within(&text[position], continuation_bytes));
    }
    for (; position < text.size(); ++position) count -= OneByte::within(&text[position], continuation_bytes);
    return count;
  });
}

size_t bytes_of_characters(std::string_view text, size_t count) {
  if (count >= text.size()) return text.size();
  if (is_ascii_text(text.substr(0, count))) return count;
  size_t position = 0;
  for (; position < text.size(); ++position) {
    if (!continuation_bytes.has(text[position]) && count-- == 0) break;
  }
  return position;
}

size_t find_text(std::string_view text, std::string_view part) {
  constexpr size_t longest_compared = 32;
  if (part.empty()) return 0;
  if (part.size() > text.size()) return std::string_view::npos;
  // Comparing a long part at each candidate could take quadratic time, which memmem never does.
  if (part.size() > longest_compared && text.size() > 8 * longest_compared) {
    const void* found = memmem(text.data(), text.size(), part.data(), part.size());
    return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - text.data();
  }
  const size_t starts = text.size() - part.size() + 1;
  const size_t found = with_widest_vector(starts, [bytes = text.data(), part, starts]<class Vector>(Vector) {
    const size_t middle = part.size() / 2;
    const auto candidates = [&](size_t at) {
      return Vector::equal_to(bytes + at, part.front()) & Vector::equal_to(bytes + at + middle, part[middle]) &
             Vector::equal_to(bytes + at + part.size() - 1, part.back());
    };
    const auto matches = [&](size_t at) {
      // A call of memcmp would make the loop keep its vectors in memory.
      for (size_t i = 1; i + 1 < part.size(); ++i) {
        if (bytes[at + i] != part[i]) return false;
      }
      return true;
    };
    return first_matching<Vector>(starts, candidates, matches);
  });
  return found == starts ? std::string_view::npos : found;
}

bool flip_ascii_case(std::string_view text, char first, char* out) {
  return text.empty() || with_widest_vector(text.size(), [text, first, out]<class Vector>(Vector) {
           const ByteRange letters{.low = static_cast<uint8_t>(first), .span = 25};
           const auto flip = [bytes = text.data(), letters, out](size_t at) {
             const uint32_t others = Vector::not_ascii(bytes + at);
             Vector::flip_case(bytes + at, letters, out + at);
             return others;
           };
           return union_of_masks<Vector>(text.size(), flip) == 0;
         });
}

}  // namespace asterism::functions
