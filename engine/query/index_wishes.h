#pragma once

#include "engine/version.h"

namespace asterism {

/// Notes that the plan is about to run, and builds the indexes that its searches have now earned, on all ranks.
/// Returns whether it tried any, so that the query is worth planning again. One that does not fit is left out.
bool build_wanted_indexes(const Version& version, const QueryPlan& plan, Watchdog::Watch& watch);

}  // namespace asterism
