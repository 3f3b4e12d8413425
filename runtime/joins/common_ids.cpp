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
size_t by_galloping(IdRun few, IdRun many, Id* out) {
  const PackedArray ids = many.array();
  size_t count = 0;
  uint64_t from = 0;
  for (uint64_t i = 0; i < few.count; ++i) {
    const uint64_t id = few[i];
    uint64_t step = 1;
    for (; from + step < many.count && ids[from + step] < id; step *= 2) from += step;
    from = ids.lower_bound(from, std::min(from + step, many.count), id);
    if (from == many.count) break;
    if (ids[from] != id) continue;
    if (out != nullptr) out[count] = static_cast<Id>(id);
    ++count;
  }
  return count;
}

template <class Id>
size_t slot_by_slot(IdRun run, std::span<const Id> slots, Id* out) {
  size_t count = 0;
  for (uint64_t i = 0; i < run.count; ++i) {
    const auto id = static_cast<Id>(run[i]);
    if (slots[id & (slots.size() - 1)] != id) continue;
    if (out != nullptr) out[count] = id;
    ++count;
  }
  return count;
}

#ifdef __x86_64__
constexpr uint64_t block_ids = 8;
/// Past this ratio of their lengths, searching the long run for each id beats reading it in blocks.
constexpr size_t least_search_ratio = 4;
/// More searches than this share so much of their way that galloping is quicker.
constexpr size_t most_searches = 64;
constexpr size_t least_galloping_ratio = 64;

/// For each size of field, the shuffle that spreads four fields over four lanes.
constexpr auto spreadings = [] {
  std::array<std::array<int8_t, 16>, sizeof(uint32_t) + 1> all{};
  for (size_t bytes = 0; bytes < all.size(); ++bytes) {
    for (size_t i = 0; i < 16; ++i) all[bytes][i] = i % 4 < bytes ? static_cast<int8_t>(i / 4 * bytes + i % 4) : -1;
  }
  return all;
}();

/// Unpacks eight ids of a run at a time.
class BlockReader {
 public:
  [[gnu::target("avx2")]] explicit BlockReader(const IdRun& run)
      : data_(run.data),
        bytes_(run.bytes),
        mask_(static_cast<uint32_t>((uint64_t{1} << (8 * run.bytes)) - 1)),
        first_id_(static_cast<uint32_t>(run.base)),
        spreading_(_mm256_broadcastsi128_si256(half_at(spreadings[run.bytes].data()))),
        base_(_mm256_set1_epi32(static_cast<int>(run.base))) {}

  uint32_t one(uint64_t index) const {
    return first_id_ + (static_cast<uint32_t>(unaligned_word(data_ + index * bytes_)) & mask_);
  }

  /// Lanes past the run's end have other ids, or anything.
  [[gnu::target("avx2")]] __m256i at(uint64_t first) const {
    const uint8_t* const low = data_ + first * bytes_;
    const __m256i halves = _mm256_set_m128i(half_at(low + 4 * bytes_), half_at(low));
    return _mm256_add_epi32(_mm256_shuffle_epi8(halves, spreading_), base_);
  }

 private:
  static __m128i half_at(const void* bytes) { return _mm_loadu_si128(static_cast<const __m128i*>(bytes)); }

  const uint8_t* data_;
  uint64_t bytes_;
  uint32_t mask_;
  uint32_t first_id_;
  __m256i spreading_;
  __m256i base_;
};

[[gnu::target("avx2")]] __m256i first_lanes(__m256i block, uint64_t count) {
  const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
  return _mm256_and_si256(block, _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count)), lanes));
}

/// Compares each lane of `left` with the four of `right` that are in the same half.
[[gnu::target("avx2")]] __m256i equal_within_halves(__m256i left, __m256i right) {
  const __m256i first =
      _mm256_or_si256(_mm256_cmpeq_epi32(left, right), _mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x39)));
  const __m256i second = _mm256_or_si256(_mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x4E)),
                                         _mm256_cmpeq_epi32(left, _mm256_shuffle_epi32(right, 0x93)));
  return _mm256_or_si256(first, second);
}

/// Adds those of the block's first `lanes` ids whose lane of `equal` is set, and returns the new count.
[[gnu::target("avx2")]] size_t add_matches(__m256i equal, __m256i block, uint64_t lanes, size_t count, uint32_t* out) {
  unsigned matches = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(equal))) & ((1U << lanes) - 1);
  if (out == nullptr) return count + std::popcount(matches);
  std::array<uint32_t, block_ids> ids;
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(ids.data()), block);
  for (; matches != 0; matches &= matches - 1) out[count++] = ids[std::countr_zero(matches)];
  return count;
}

/// Compares up to eight ids with up to eight others at once.
[[gnu::target("avx2"), gnu::always_inline]] inline size_t add_common(__m256i a_block, uint64_t a_lanes, __m256i b_block,
                                                                     uint64_t b_lanes, size_t count, uint32_t* out) {
  const __m256i others = first_lanes(b_block, b_lanes);
  const __m256i equal = _mm256_or_si256(equal_within_halves(a_block, others),
                                        equal_within_halves(a_block, _mm256_permute2x128_si256(others, others, 1)));
  return add_matches(equal, a_block, a_lanes, count, out);
}

/// Most runs fit in one block, and then no branch depends on their ids.
[[gnu::target("avx2")]] size_t by_one_block(const IdRun& left, const IdRun& right, uint32_t* out) {
  return add_common(BlockReader(left).at(0), left.count, BlockReader(right).at(0), right.count, 0, out);
}

/// Moves on in the run whose block ends lower.
[[gnu::target("avx2")]] size_t by_blocks(const IdRun& left, const IdRun& right, uint32_t* out) {
  const BlockReader left_blocks(left);
  const BlockReader right_blocks(right);
  size_t count = 0;
  for (uint64_t a = 0, b = 0; a < left.count && b < right.count;) {
    const uint64_t a_lanes = std::min(block_ids, left.count - a);
    const uint64_t b_lanes = std::min(block_ids, right.count - b);
    count = add_common(left_blocks.at(a), a_lanes, right_blocks.at(b), b_lanes, count, out);
    const uint32_t a_last = left_blocks.one(a + a_lanes - 1);
    const uint32_t b_last = right_blocks.one(b + b_lanes - 1);
    a += a_lanes * static_cast<uint64_t>(a_last <= b_last);
    b += b_lanes * static_cast<uint64_t>(b_last <= a_last);
  }
  return count;
}

/// The searches have no branch that depends on an id, and do not wait for each other. `many` has a block or more.
[[gnu::target("avx2")]] size_t by_searching(const IdRun& few, const IdRun& many, uint32_t* out) {
  const BlockReader blocks(many);
  size_t count = 0;
  for (uint64_t i = 0; i < few.count; ++i) {
    const uint64_t id = few[i];
    uint64_t from = 0;
    for (size_t length = many.count; length > block_ids; length -= length / 2)
      from += blocks.one(from + length / 2) <= id ? length / 2 : 0;
    const __m256i equal =
        _mm256_cmpeq_epi32(blocks.at(std::min(from, many.count - block_ids)), _mm256_set1_epi32(static_cast<int>(id)));
    if (out != nullptr) out[count] = static_cast<uint32_t>(id);
    count += _mm256_movemask_epi8(equal) != 0 ? 1 : 0;
  }
  return count;
}

[[gnu::target("avx2")]] size_t by_gathering(const IdRun& run, std::span<const uint32_t> slots, uint32_t* out) {
  const BlockReader blocks(run);
  const __m256i mask = _mm256_set1_epi32(static_cast<int>(slots.size() - 1));
  size_t count = 0;
  for (uint64_t at = 0; at < run.count; at += block_ids) {
    const __m256i ids = blocks.at(at);
    const __m256i found =
        _mm256_i32gather_epi32(reinterpret_cast<const int*>(slots.data()), _mm256_and_si256(ids, mask), sizeof(int));
    count = add_matches(_mm256_cmpeq_epi32(ids, found), ids, std::min(block_ids, run.count - at), count, out);
  }
  return count;
}

const bool has_avx2 = (__builtin_cpu_init(), __builtin_cpu_supports("avx2"));
#endif

}  // namespace

size_t common_ids(const IdRun& left, const IdRun& right, uint32_t* out) {
  const IdRun& few = left.count <= right.count ? left : right;
  const IdRun& many = left.count <= right.count ? right : left;
#ifdef __x86_64__
  if (has_avx2) {
    if (many.count <= block_ids) return by_one_block(few, many, out);
    if (many.count <= few.count * least_search_ratio) return by_blocks(few, many, out);
    if (few.count <= most_searches) return by_searching(few, many, out);
    if (many.count < few.count * least_galloping_ratio) return by_blocks(few, many, out);
  }
#endif
  return by_galloping(few, many, out);
}

size_t common_ids(const IdRun& left, const IdRun& right, uint64_t* out) {
  return left.count <= right.count ? by_galloping(left, right, out) : by_galloping(right, left, out);
}

size_t ids_in_slots(const IdRun& run, std::span<const uint32_t> slots, uint32_t* out) {
#ifdef __x86_64__
  if (has_avx2) return by_gathering(run, slots, out);
#endif
  return slot_by_slot(run, slots, out);
}

size_t ids_in_slots(const IdRun& run, std::span<const uint64_t> slots, uint64_t* out) {
  return slot_by_slot(run, slots, out);
}

}  // namespace asterism
