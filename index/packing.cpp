#include "index/packing.h"

#include <bit>

namespace asterism {

ArrayEncoding EncodingChooser::choose(Packing packing) const {
  if (count_ == 0) return {};
  const auto bits_for = [&](uint64_t largest) -> uint32_t {
    const auto needed = static_cast<uint32_t>(std::bit_width(largest));
    if (needed > 56) return 64;
    return packing.whole_bytes ? (needed + 7) / 8 * 8 : needed;
  };
  const auto framed = [&](Spread spread, uint32_t slope) {
    return ArrayEncoding{count_, static_cast<uint64_t>(spread.least), bits_for(spread.most - spread.least), slope};
  };
  // A base and a slope each cost a reader an addition, so they must save room.
  ArrayEncoding best{.count = count_, .bits = bits_for(plain_.most)};
  if (const ArrayEncoding based = framed(plain_, 0); based.bits < best.bits) best = based;
  if (const ArrayEncoding sloped = framed(sloped_, 1); packing.may_slope && sloped.bits < best.bits) best = sloped;
  return best;
}

}  // namespace asterism
