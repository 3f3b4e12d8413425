#pragma once

#include "engine/version.h"

namespace asterism {

/// Reads a version's schemas when a query first needs them. It does so by queries of its own, as the shards may be on
/// other machines. They count against the watch, which outlives the result.
std::shared_ptr<SchemaSource> schemas_of(const Version& version, Watchdog::Watch& watch);

}  // namespace asterism
