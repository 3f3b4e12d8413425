#pragma once

#include "optimizer/search/planner.h"

namespace asterism {

/// The pattern's rows for a need that counts suffice for, if two of its branches meet in the same two variables.
///
/// For each value of the one, a branch that nothing else reads is counted by the other, and the rest looks those counts
/// up. That takes the sum of the branches' rows, where a join takes their product.
Planned tallied_cycle(Planner& planner, const Logical& pattern, const Need& need);

}  // namespace asterism
