#pragma once

#include "engine/query/planning.h"
#include "engine/version.h"

// A query's whole way on one version: its plan, the indexes that it has earned, and its run.

namespace asterism {

QueryReport answer_text(const Version& version, std::string_view text, ResultSink& sink, const QueryOptions& options);

/// Plans the text, so that `answer_text` on that version need not.
std::shared_ptr<const BoundQuery> plan_ahead(const Version& version, std::string_view text, const QueryOptions& options,
                                             Watchdog::Watch& watch);

struct ParsedQuery {
  const Query& query;
  Stack stack;
  const Parameters& parameters;  ///< In the place of those of the options.
  const QueryOptions& options;
};

QueryReport answer_parsed(const Version& version, const ParsedQuery& parsed, ResultSink& sink, Watchdog::Watch& watch);

std::string explain_text(const Version& version, std::string_view text, const ExplainOptions& what,
                         const QueryOptions& options, QueryReport& report);

}  // namespace asterism
