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

template <class Id>
size_t slot_by_slot(std::span<const Id> run, std::span<const Id> slots, Id* out) {
  size_t count = 0;
  for (const Id id : run) {
    if (slots[id & (slots.size() - 1)] != id) continue;
    if (out != nullptr) out[count] = id;
    ++count;
  }
  return count;
}

#ifdef __x86_64__
constexpr ptrdiff_t block_ids = 8;
/// Past this ratio of their lengths, searching the long run for each id beats reading it in blocks.
constexpr size_t least_search_ratio = 4;
/// More searches than this share so much of their way that galloping is quicker.
constexpr size_t most_searches = 64;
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

/// Adds those of the block's ids whose lane is set, and returns the new count.
__attribute__((target("avx2"))) size_t add_matches(__m256i equal, std::span<const uint32_t> block, size_t count,
                                                   uint32_t* out) {
  unsigned matches = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal))) & ((1U << block.size()) - 1);
  if (out == nullptr) return count + std::popcount(matches);
  for (; matches != 0; matches &= matches - 1) out[count++] = block[std::countr_zero(matches)];
  return count;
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
    count = add_matches(equal, {a, static_cast<size_t>(a_count)}, count, out);
    const uint32_t a_last = a[a_count - 1];
    const uint32_t b_last = b[b_count - 1];
    a += a_count * static_cast<ptrdiff_t>(a_last <= b_last);
    b += b_count * static_cast<ptrdiff_t>(b_last <= a_last);
  }
  return count;
}

/// The searches have no branch that depends on an id, and do not wait for each other. `many` has a block or more.
__attribute__((target("avx2"))) size_t by_searching(std::span<const uint32_t> few, std::span<const uint32_t> many,
                                                    uint32_t* out) {
  const uint32_t* const last_block = many.data() + many.size() - block_ids;
  size_t count = 0;
  for (const uint32_t id : few) {
    const uint32_t* from = many.data();
    for (size_t length = many.size(); length > block_ids; length -= length / 2)
      from += from[length / 2] <= id ? length / 2 : 0;
    const __m256i block = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(std::min(from, last_block)));
    const __m256i equal = _mm256_cmpeq_epi32(block, _mm256_set1_epi32(static_cast<int>(id)));
    if (out != nullptr) out[count] = id;
    count += _mm256_movemask_epi8(equal) != 0 ? 1 : 0;
  }
  return count;
}

__attribute__((target("avx2"))) size_t by_gathering(std::span<const uint32_t> run, std::span<const uint32_t> slots,
                                                    uint32_t* out) {
  const __m256i mask = _mm256_set1_epi32(static_cast<int>(slots.size() - 1));
  size_t count = 0;
  for (size_t at = 0; at < run.size(); at += block_ids) {
    const ptrdiff_t lanes = std::min(block_ids, static_cast<ptrdiff_t>(run.size() - at));
    const __m256i ids = load_block(&run[at], lanes);
    const __m256i found =
        _mm256_i32gather_epi32(reinterpret_cast<const int*>(slots.data()), _mm256_and_si256(ids, mask), sizeof(int));
    count = add_matches(_mm256_cmpeq_epi32(ids, found), {&run[at], static_cast<size_t>(lanes)}, count, out);
  }
  return count;
}

const bool has_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2"));
#endif

}  // namespace

size_t common_ids(std::span<const uint32_t> left, std::span<const uint32_t> right, uint32_t* out) {
  if (left.size() > right.size()) std::swap(left, right);
#ifdef __x86_64__
  if (has_avx2) {
    if (right.size() <= std::max<size_t>(block_ids, left.size() * least_search_ratio))
      return by_blocks(left, right, out);
    if (left.size() <= most_searches) return by_searching(left, right, out);
    if (right.size() < left.size() * least_galloping_ratio) return by_blocks(left, right, out);
  }
#endif
  return by_galloping(left, right, out);
}

size_t common_ids(std::span<const uint64_t> left, std::span<const uint64_t> right, uint64_t* out) {
  return left.size() <= right.size() ? by_galloping(left, right, out) : by_galloping(right, left, out);
}

size_t ids_in_slots(std::span<const uint32_t> run, std::span<const uint32_t> slots, uint32_t* out) {
#ifdef __x86_64__
  if (has_avx2) return by_gathering(run, slots, out);
#endif
  return slot_by_slot(run, slots, out);
}

size_t ids_in_slots(std::span<const uint64_t> run, std::span<const uint64_t> slots, uint64_t* out) {
  return slot_by_slot(run, slots, out);
}

}  // namespace asterism
