#pragma once

#include "runtime/program/join_views.h"

namespace asterism {

/// Puts some of the common ids into `found`, and returns how many. `done` is 0 for new runs, and then what
/// the last call left in `resume`.
uint64_t list_common_ids(Intersection& state, uint64_t done);

uint64_t count_common_ids(Intersection& state);

}  // namespace asterism
