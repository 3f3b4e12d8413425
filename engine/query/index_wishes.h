#pragma once

#include "engine/version.h"

namespace asterism {

enum class Pace : uint8_t { all_threads, background };

/// Builds an index on all ranks, and keeps it beside those of other snapshots. One that does not fit is left out.
void build_index(const Version& version, const IndexedClosure& closure, Pace pace, Watchdog::Watch& watch);

/// Notes that the plan is about to run, and builds the indexes that its searches have now earned, on all ranks.
/// Returns whether it tried any, so that the query is worth planning again.
bool build_wanted_indexes(const Version& version, const QueryPlan& plan, Watchdog::Watch& watch);

}  // namespace asterism
