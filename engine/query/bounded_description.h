#pragma once

#include "engine/query/answering.h"

namespace asterism {

/// Answers a DESCRIBE query, and then describes each blank node that has come as an object, until no new one does.
QueryReport describe_with_blank_nodes(const Version& version, const ParsedQuery& parsed, ResultSink& sink,
                                      Watchdog::Watch& watch);

}  // namespace asterism
