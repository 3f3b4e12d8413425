#include "runtime/joins/common_ids.h"

#include <algorithm>
#include <bit>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace asterism {
namespace {

/// Looks for each id of the short run in steps that double, so the time grows with that run and hardly with the other.
template <class Id>
size_t by_galloping(std::span<const Id> few, std::span<const Id> many, Id* out) {
  size_t count = 0;
  const Id* from = many.data();
  const Id* const end = from + many.size();
  for (const Id id : few) {
    ptrdiff_t step = 1;
    for (; step < end - from && from[step] < id; step *= 2) from += step;
    from = std::lower_bound(from, from + std::min(step, end - from), id);
    if (from == end) break;
    if (*from != id) continue;
    if (out != nullptr) out[count] = id;
    ++count;
  }
  return count;
}

#ifdef __x86_64__
constexpr ptrdiff_t block_ids = 8;
/// Past this ratio of their lengths, skipping through the long run beats reading it in blocks.
constexpr size_t least_galloping_ratio = 64;

/// Lanes past the end are 0, and are not read from memory.
__attribute__((target("avx2"))) __m256i load_block(const uint32_t* ids, ptrdiff_t count) {
  const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
  return _mm256_maskload_epi32(reinterpret_cast<const int*>(ids),
                               _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count)), lanes));
}

/// Compares each lane of `left` with the four of `right` that are in the same half.
__attribute__((target("avx2"))) __m256i equal_within_halves(__m256i left, __m256i right) {
  const __m256i first =
      _mm256_or_si256(_mm256_cmpeq_epi32(left, right), _mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x39)));
  const __m256i second = _mm256_or_si256(_mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x4E)),
                                         _mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x93)));
  return _mm256_or_si256(first, second);
}

/// Compares eight ids with eight at once, and moves on in the run whose block ends lower. Most runs fit in one block,
/// and then no branch depends on their ids.
__attribute__((target("avx2"))) size_t by_blocks(std::span<const uint32_t> left, std::span<const uint32_t> right,
                                                 uint32_t* out) {
  size_t count = 0;
  const uint32_t* a = left.data();
  const uint32_t* b = right.data();
  const uint32_t* const a_end = a + left.size();
  const uint32_t* const b_end = b + right.size();
  while (a < a_end && b < b_end) {
    const ptrdiff_t a_count = std::min(block_ids, a_end - a);
    const ptrdiff_t b_count = std::min(block_ids, b_end - b);
    const __m256i a_block = load_block(a, a_count);
    const __m256i b_block = load_block(b, b_count);
    const __m256i equal = _mm256_or_si256(equal_within_halves(a_block, b_block),
                                          equal_within_halves(a_block, _mm256_permute2x128_si256(b_block, b_block, 1)));
    unsigned matches = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal))) & ((1U << a_count) - 1);
    if (out == nullptr) {
      count += std::popcount(matches);
    } else {
      for (; matches != 0; matches &= matches - 1) out[count++] = a[std::countr_zero(matches)];
    }
    const uint32_t a_last = a[a_count - 1];
    const uint32_t b_last = b[b_count - 1];
    a += a_count * static_cast<ptrdiff_t>(a_last <= b_last);
    b += b_count * static_cast<ptrdiff_t>(b_last <= a_last);
  }
  return count;
}

const bool has_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2"));
#endif

}  // namespace

size_t common_ids(std::span<const uint32_t> left, std::span<const uint32_t> right, uint32_t* out) {
#ifdef __x86_64__
  const bool are_alike =
      std::max(left.size(), right.size()) < std::min(left.size(), right.size()) * least_galloping_ratio;
  if (are_alike && has_avx2) return by_blocks(left, right, out);
#endif
  return left.size() <= right.size() ? by_galloping(left, right, out) : by_galloping(right, left, out);
}

size_t common_ids(std::span<const uint64_t> left, std::span<const uint64_t> right, uint64_t* out) {
  return left.size() <= right.size() ? by_galloping(left, right, out) : by_galloping(right, left, out);
}

}  // namespace asterism
