#pragma once

#include "optimizer/search/search_context.h"

namespace asterism {

/// The same grouping, with one branch of its join aggregated first, by the variables that the rest needs of it. The
/// rest then meets one row for each of those groups in the place of all their rows.
///
/// If the branch has all that the aggregates read, they are computed in two steps. If they read nothing of its own, it
/// is only counted, and each row of the rest counts that many times. Nothing if no branch promises fewer rows.
std::optional<logical::Group> aggregate_early(const logical::Group& group, SearchContext& context);

}  // namespace asterism
