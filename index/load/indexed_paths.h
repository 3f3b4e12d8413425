#pragma once

#include "index/paths/closure_graph.h"
#include "index/store/store.h"

namespace asterism::storage {

/// A path whose closure gets a stored reachability index.
struct IndexedPath {
  std::string text;  ///< Without prefixes.
  ClosureGraph graph;
};

/// Throws a usage error unless the text is a path. Its prefixes are known only once the data has been read.
void check_path_syntax(const std::string& text);

/// A path under `+` or `*` stands for the path itself. Repeats are left out.
std::vector<IndexedPath> compile_indexed_paths(const std::vector<std::string>& texts, const Dictionary& dictionary,
                                               const Prefixes& prefixes);

}  // namespace asterism::storage
