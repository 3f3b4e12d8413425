#include "runtime/collectors/join_table.h"

#include <bit>

namespace asterism {
namespace {

constexpr size_t table_rows_per_thread = 50000;
/// With so many bits for each row, one miss in eight gets past the bitmap.
constexpr size_t hashed_bits_per_row = 8;

}  // namespace

void JoinTable::choose_keys() {
  if (spec_.hashed) {
    const uint64_t bits = std::bit_ceil(std::max<uint64_t>(32, row_count() * hashed_bits_per_row));
    view_.shift = 64 - std::countr_zero(bits);
    view_.rank_words = bits / 32;
  } else if (row_count() != 0) {
    uint64_t first = UINT64_MAX;
    uint64_t last = 0;
    for_each_row([&](const Value* row) {
      first = std::min(first, row[0]);
      last = std::max(last, row[0]);
    });
    view_.first_key = first;
    view_.rank_words = (last - first) / 32 + 1;
  }
}

template <class Visit>
void JoinTable::for_each_key(Visit visit) {
  Workforce& workforce = context().workforce;
  // Each part reads all rows, so more than a few gain nothing.
  const size_t parts = std::clamp<size_t>(row_count() / table_rows_per_thread, 1, std::min(workforce.threads, 8U));
  workforce.pool.for_each(parts, workforce.threads, [&](size_t part) {
    const uint64_t begin = view_.rank_words * part / parts * 32;
    const uint64_t size = view_.rank_words * (part + 1) / parts * 32 - begin;
    for_each_row([&, shift = view_.shift, first = view_.first_key](const Value* row) {
      const uint64_t place = (row[0] >> shift) - first;
      if (place - begin < size) visit(row, place);
    });
  });
}

uint64_t JoinTable::number_keys() {
  ranks_ = Buffer::zeros(view_.rank_words + 1, context().memory);
  uint64_t* const ranks = ranks_.data();
  for_each_key([ranks](const Value*, uint64_t place) { ranks[place / 32] |= uint64_t{1} << (place % 32); });
  uint64_t keys = 0;
  for (size_t i = 0; i < ranks_.size(); ++i) {
    const int count = std::popcount(ranks[i]);
    ranks[i] |= keys << 32;
    keys += count;
  }
  return keys;
}

void JoinTable::place_rows(uint64_t keys) {
  // Counts go two places on, so that after the sums and the placing each offset is where it belongs.
  offsets_ = Buffer::zeros(keys / 2 + 2, context().memory);
  auto* const offsets = offsets_.as<uint32_t>();
  const auto number = [ranks = ranks_.data()](uint64_t place) {
    const uint64_t word = ranks[place / 32];
    return (word >> 32) + std::popcount(word & ((uint64_t{1} << (place % 32)) - 1));
  };
  const size_t payload = width() - 1;
  const size_t ahead = payload == 0 ? 1 : 2;
  if (keys == row_count()) {
    std::fill_n(offsets + ahead, keys, 1);
  } else {
    for_each_key([=](const Value*, uint64_t place) { ++offsets[number(place) + ahead]; });
  }
  for (uint64_t key = 1; key < keys + ahead; ++key) offsets[key] += offsets[key - 1];
  if (payload == 0) return;
  rows_ = Buffer(row_count() * payload, context().memory);
  for_each_key([=, rows = rows_.data()](const Value* row, uint64_t place) {
    Value* const to = rows + offsets[number(place) + 1]++ * payload;
    for (size_t i = 0; i < payload; ++i) to[i] = row[i + 1];
  });
}

void JoinTable::finish() {
  if (row_count() > UINT32_MAX) {
    throw Error(ErrorKind::limit, context().channel.name + " holds more than 4,294,967,295 rows on one shard");
  }
  choose_keys();
  place_rows(number_keys());
  view_.ranks = ranks_.data();
  view_.offsets = offsets_.as<uint32_t>();
  view_.rows = rows_.data();
  view_.row_count = row_count();
  view_.zero_rows = view_.first_key == 0 && (ranks_[0] & 1) != 0 ? view_.offsets[1] : 0;
  take_batches();
  context().output.complete();
}

}  // namespace asterism
