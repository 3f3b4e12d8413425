#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace asterism {

/// Sixteen bytes, on which the comparison and bit operators work all at once.
using ByteVector = uint8_t __attribute__((vector_size(16)));

/// The first byte of [at, end) for which `matches` holds, or `end`. `matches` is called with a uint8_t and with a
/// ByteVector, so it joins its comparisons with `|` and `&`.
template <class Matches>
[[gnu::always_inline]] inline const char* find_byte(const char* at, const char* end, Matches matches) {
#ifdef __SSE2__
  for (; end - at >= 16; at += 16) {
    ByteVector bytes;
    std::memcpy(&bytes, at, sizeof bytes);
    const unsigned found = _mm_movemask_epi8(std::bit_cast<__m128i>(matches(bytes)));
    if (found != 0) return at + std::countr_zero(found);
  }
#endif
  while (at != end && !matches(static_cast<uint8_t>(*at))) ++at;
  return at;
}

template <class Matches>
bool contains_byte(std::string_view text, Matches matches) {
  const char* const begin = text.data();
  return find_byte(begin, begin + text.size(), matches) != begin + text.size();
}

/// The bytes that an IRI between angle brackets cannot hold as they are.
inline constexpr auto is_forbidden_in_iri = [](auto c) {
  // The masks pair `<` with `>`, and `\` with `^`.
  return (c <= ' ') | (c == '"') | ((c | 2) == '>') | ((c | 2) == '^') | (c == '`') | ((c >= '{') & (c <= '}'));
};

}  // namespace asterism
