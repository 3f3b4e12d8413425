#pragma once

#include <cstdint>

namespace asterism {

/// How many ranges all labels together may have. With both numbers 0 there are no labels.
struct LabelBudget {
  uint64_t ranges_per_edge = 8;  ///< Each component brings one more, unless this is 0.
  uint64_t allowance = 4096;
};

}  // namespace asterism
