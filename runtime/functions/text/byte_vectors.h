#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __SSE2__
#include <immintrin.h>
#endif

// Tests of several bytes at once. Each returns a mask, whose lowest bit is for the first byte. The loops that use them
// are templates, which `with_widest_vector` runs with the best that the processor and the text's size allow.
namespace asterism::functions {

/// Passes the bytes from `low` to `low + span`, once the bits of `fold` are set in them. 0x20 folds a letter's case.
struct ByteRange {
  uint8_t fold = 0;
  uint8_t low = 0;
  uint8_t span = 0;

  bool has(char byte) const { return static_cast<uint8_t>((byte | fold) - low) <= span; }
};

inline constexpr char case_bit = 0x20;

/// For a text that is shorter than a vector, and for other processors.
struct OneByte {
  static constexpr size_t width = 1;

  static uint32_t equal_to(const char* bytes, char wanted) { return *bytes == wanted ? 1 : 0; }
  static uint32_t within(const char* bytes, ByteRange range) { return range.has(*bytes) ? 1 : 0; }
  static uint32_t not_ascii(const char* bytes) { return static_cast<uint8_t>(*bytes) >> 7; }
  /// Copies the bytes, and flips the case of those in the range.
  static void flip_case(const char* bytes, ByteRange range, char* out) {
    *out = static_cast<char>(range.has(*bytes) ? *bytes ^ case_bit : *bytes);
  }
};

#ifdef __SSE2__
// NOLINTBEGIN(portability-simd-intrinsics)

struct Sse2Bytes {
  static constexpr size_t width = 16;

  static uint32_t equal_to(const char* bytes, char wanted) {
    return _mm_movemask_epi8(_mm_cmpeq_epi8(load(bytes), all(wanted)));
  }
  static uint32_t within(const char* bytes, ByteRange range) { return _mm_movemask_epi8(test(load(bytes), range)); }
  static uint32_t not_ascii(const char* bytes) { return _mm_movemask_epi8(load(bytes)); }
  static void flip_case(const char* bytes, ByteRange range, char* out) {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(out), load(bytes) ^ (test(load(bytes), range) & all(case_bit)));
  }

 private:
  static __m128i load(const char* bytes) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes)); }
  static __m128i all(int byte) { return _mm_set1_epi8(static_cast<char>(byte)); }
  static __m128i test(__m128i bytes, ByteRange range) {
    const __m128i distance = _mm_sub_epi8(bytes | all(range.fold), all(range.low));
    return _mm_cmpeq_epi8(_mm_min_epu8(distance, all(range.span)), distance);
  }
};

struct Avx2Bytes {
  static constexpr size_t width = 32;

  [[gnu::target("avx2")]] static uint32_t equal_to(const char* bytes, char wanted) {
    return _mm256_movemask_epi8(_mm256_cmpeq_epi8(load(bytes), all(wanted)));
  }
  [[gnu::target("avx2")]] static uint32_t within(const char* bytes, ByteRange range) {
    return _mm256_movemask_epi8(test(load(bytes), range));
  }
  [[gnu::target("avx2")]] static uint32_t not_ascii(const char* bytes) { return _mm256_movemask_epi8(load(bytes)); }
  [[gnu::target("avx2")]] static void flip_case(const char* bytes, ByteRange range, char* out) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), load(bytes) ^ (test(load(bytes), range) & all(case_bit)));
  }

  /// Compiles the loop, and all that it calls, for this instruction set.
  template <class Loop>
  [[gnu::target("avx2"), gnu::flatten]] static auto run(const Loop& loop) {
    return loop(Avx2Bytes{});
  }

 private:
  [[gnu::target("avx2")]] static __m256i load(const char* bytes) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes));
  }
  [[gnu::target("avx2")]] static __m256i all(int byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }
  [[gnu::target("avx2")]] static __m256i test(__m256i bytes, ByteRange range) {
    const __m256i distance = _mm256_sub_epi8(bytes | all(range.fold), all(range.low));
    return _mm256_cmpeq_epi8(_mm256_min_epu8(distance, all(range.span)), distance);
  }
};

// NOLINTEND(portability-simd-intrinsics)

using BaselineBytes = Sse2Bytes;
#else
using BaselineBytes = OneByte;
#endif

/// Calls the loop with one of the structs above whose width is at most `bytes`, which is not 0.
template <class Loop>
auto with_widest_vector([[maybe_unused]] size_t bytes, const Loop& loop) {
#ifdef __SSE2__
  if (bytes >= Avx2Bytes::width && __builtin_cpu_supports("avx2")) return Avx2Bytes::run(loop);
  if (bytes >= Sse2Bytes::width) return loop(Sse2Bytes{});
#endif
  return loop(OneByte{});
}

/// The first of `count` positions that is a candidate and then matches, or `count`. `candidates` gives the mask of a
/// vector's positions. The last vector overlaps the one before it, so that none reads past the end.
template <class Vector, class Candidates, class Matches>
size_t first_matching(size_t count, const Candidates& candidates, const Matches& matches) {
  const size_t last = count - Vector::width;
  for (size_t position = 0;; position += 2 * Vector::width) {
    const size_t first = position < last ? position : last;
    const size_t second = position + Vector::width < last ? position + Vector::width : last;
    for (uint64_t mask = candidates(first) | uint64_t{candidates(second)} << (second - first); mask != 0;
         mask &= mask - 1) {
      const size_t candidate = first + __builtin_ctzll(mask);
      if (matches(candidate)) return candidate;
    }
    if (second == last) return count;
  }
}

}  // namespace asterism::functions
