#pragma once

#include <filesystem>

#include "index/layout/manifest.h"
#include "index/spill/rows.h"

namespace asterism::storage {

/// Writes the permutations that are keyed by one end, from the rows whose term at that end the shard owns.
SideLayout write_side(const std::filesystem::path& shard_folder, End end, const SortedRows& rows, Workspace& workspace);

/// Writes a side that has only PSO or POS.
SideLayout write_side_by_property(const std::filesystem::path& file, End end, const SortedRows& rows,
                                  Workspace& workspace);

}  // namespace asterism::storage
