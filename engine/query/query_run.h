#pragma once

#include "engine/version.h"

namespace asterism {

struct QueryFigures {
  ExecutionFigures total;
  std::vector<ExecutionFigures> workers;  ///< Each that has a shard.
};

/// Puts the query's code into this rank's cache.
void compile_ahead(const Version& version, const BoundQuery& query, JitTier tier, const StopSignal& stop);

/// Runs a query from rank 0, with its workers if there are any. Completes the report.
QueryFigures run_query(const Version& version, const BoundQuery& query, const QueryOptions& options, ResultSink& sink,
                       Watchdog::Watch& watch, QueryReport& report);

}  // namespace asterism
