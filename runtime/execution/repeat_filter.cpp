#include "runtime/execution/repeat_filter.h"

#include <algorithm>
#include <bit>

#include "runtime/program/code_views.h"

namespace asterism {

void RepeatFilter::apply(Batch& batch) {
  constexpr size_t remembered_words = size_t{1} << 17;
  constexpr size_t rows_before_the_first = 2048;
  constexpr size_t rows_on_trial = size_t{1} << 15;
  const size_t slots = std::bit_floor(remembered_words / width_);
  if (resting_rows_ != 0 || slots < 2) {
    resting_rows_ -= std::min(resting_rows_, batch.rows);
    return;
  }
  seen_ += batch.rows;
  if (recent_.size() == 0 && seen_ < rows_before_the_first) return;
  if (recent_.size() == 0) recent_ = Buffer::zeros(slots * width_, memory_);

  const int shift = std::countl_zero(slots - 1);
  uint64_t* kept = batch.words.data();
  const uint64_t* const end = kept + batch.rows * width_;
  for (const uint64_t* row = kept; row != end; row += width_) {
    uint64_t hash = 0;
    for (size_t i = 0; i < width_; ++i) hash = (std::rotl(hash, 26) ^ row[i]) * hash_multiplier;
    uint64_t* const recent = &recent_[(hash >> shift) * width_];
    uint64_t difference = hash == 0 ? 1 : 0;
    for (size_t i = 0; i < width_; ++i) {
      difference |= recent[i] ^ row[i];
      kept[i] = recent[i] = row[i];
    }
    kept += difference != 0 ? width_ : 0;
  }
  const size_t rows = (kept - batch.words.data()) / width_;
  dropped_ += std::exchange(batch.rows, rows) - rows;
  if (seen_ < rows_on_trial) return;
  if (4 * dropped_ < seen_) resting_rows_ = 8 * seen_;
  seen_ = dropped_ = 0;
}

}  // namespace asterism
