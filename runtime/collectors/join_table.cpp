#include "runtime/collectors/join_table.h"

#include <bit>

namespace asterism {
namespace {

/// With so many bits for each row, one miss in eight gets past the bitmap.
constexpr size_t hashed_bits_per_row = 8;

}  // namespace

TableKeyRange JoinTable::choose_keys() const {
  if (spec_.hashed) {
    const uint64_t bits = std::bit_ceil(std::max<uint64_t>(32, row_count() * hashed_bits_per_row));
    return {.shift = uint64_t{64} - std::countr_zero(bits), .rank_words = bits / 32};
  }
  if (row_count() == 0) return {};
  uint64_t first = UINT64_MAX;
  uint64_t last = 0;
  for_each_row([&](const Value* row) {
    first = std::min(first, row[0]);
    last = std::max(last, row[0]);
  });
  return {.first_key = first, .rank_words = (last - first) / 32 + 1};
}

void JoinTable::finish() {
  if (row_count() > UINT32_MAX) {
    throw Error(ErrorKind::limit, context().channel.name + " holds more than 4,294,967,295 rows on one shard");
  }
  const TableKeyRange keys = choose_keys();
  const uint64_t bytes = TableArrays::bytes_for(row_count(), width(), keys);
  if (row_count() != 0 && context().memory.should_spill({.bytes = bytes, .wanted = bytes})) {
    arrays_ = build_table_in_parts(take_batches(), keys, context());
  } else {
    arrays_ = build_table(take_batches(), keys, context(), context().workforce.threads);
  }
  const auto* const offsets = arrays_.offsets.as<uint32_t>();
  view_ = {.ranks = arrays_.ranks.data(),
           .rank_words = keys.rank_words,
           .first_key = keys.first_key,
           .shift = keys.shift,
           .offsets = offsets,
           .rows = arrays_.rows.data(),
           .row_count = arrays_.row_count,
           .zero_rows = keys.first_key == 0 && (arrays_.ranks[0] & 1) != 0 ? offsets[1] : 0};
  context().output.complete();
}

}  // namespace asterism
