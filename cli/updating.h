#pragma once

#include "cli/io/messages.h"
#include "engine/database.h"

// What the commands that change a store share.

namespace asterism::cli {

/// Notices go to standard error, and Ctrl-C cancels a compaction.
OpenOptions open_options(Messages& messages);

/// LOAD may read files. It says what has changed.
void run_update(const Database& database, const std::string& text, const QueryOptions& options, Messages& messages);

}  // namespace asterism::cli
