#pragma once

#include <cstdint>
#include <vector>

#include "index/layout/manifest.h"
#include "index/load/terms/term_run.h"
#include "index/spill/rows.h"

namespace asterism::storage {

/// The distinct statements of merged runs, in the ids of the dictionary.
SortedRows sort_statements(std::vector<TermRun> runs, const DictionaryLayout& dictionary, RowShape shape,
                           Workspace& workspace);

/// What the ids are used as. The node sets are those of DictionaryView.
struct TermRoles {
  std::vector<uint64_t> all_nodes;
  std::vector<uint64_t> default_graph_nodes;  ///< Empty without named graphs.
  std::vector<uint64_t> named_graphs;         ///< Ascending ids.
  uint64_t node_count = 0;
};

TermRoles find_roles(const SortedRows& rows, uint64_t terms);

}  // namespace asterism::storage
