#pragma once

#include "frontend/sparql/update.h"

// The operations on whole graphs, as the DELETE and INSERT that the standard defines them by.

namespace asterism {

update::Modify clearing(const std::string& graph);
update::Modify clearing_named_graphs();
/// Without emptying the destination first.
update::Modify transferring(const update::Transfer& transfer);

}  // namespace asterism
