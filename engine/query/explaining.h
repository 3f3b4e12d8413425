#pragma once

#include <string>

#include "engine/version.h"

namespace asterism {

/// Runs the query if `what` says to analyze it, and then completes the report.
std::string explain_query(const Version& version, const BoundQuery& query, const ExplainOptions& what,
                          const QueryOptions& options, Watchdog::Watch& watch, QueryReport& report);

}  // namespace asterism
