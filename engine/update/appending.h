#pragma once

#include "engine/update/draft.h"

namespace asterism {

/// Adds the files' triples as one step, with new blank nodes and with the prefixes whose names the store lacks.
ReadSummary append_files(Draft& draft, const std::vector<RdfSource>& sources, const LoadOptions& options);

}  // namespace asterism
