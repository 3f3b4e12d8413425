#pragma once

#include <string>

#include "engine/state.h"

namespace asterism {

/// Runs the query if `what` says to analyze it, and then completes the report.
std::string explain_query(Database::State& database, const BoundQuery& query, const ExplainOptions& what, JitTier tier,
                          Watchdog::Watch& watch, QueryReport& report);

}  // namespace asterism
