#pragma once

#include "engine/update/draft.h"

namespace asterism {

/// Adds the files' triples as one step, with new blank nodes. The store gets the prefixes of real files too, unless it
/// has their names.
ReadSummary append_files(Draft& draft, const std::vector<RdfSource>& sources, const LoadOptions& options);

}  // namespace asterism
