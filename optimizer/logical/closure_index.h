#pragma once

#include "optimizer/logical/query_vocabulary.h"

namespace asterism {

/// Whether the scope's graphs have every triple of the property, so that it reads the same triples as one of all
/// graphs.
bool has_whole_property(const GraphScope& scope, TermId property, Facts& facts);

/// The same for each property of a path.
bool has_whole_path(const GraphScope& scope, const algebra::Path& path, QueryVocabulary& vocabulary);

/// Whether the store has a replica, and all edges of the path are in it.
bool is_replicated(const algebra::Path& path, QueryVocabulary& vocabulary);

/// Whether the pattern matches exactly one row of a permutation for each triple, whatever that row's graph is.
bool ignores_graphs(const TriplePattern& pattern, Facts& facts);

/// The one graph of a scope of separate graphs in which the path can take an edge, if it is known to be only one.
std::optional<TermId> only_graph_with_edges(const algebra::Path& path, const GraphScope& scope,
                                            QueryVocabulary& vocabulary);

/// What an index of the closure is built from. Its path is under `+` or `*`.
ClosureGraph graph_of(const Closure& closure, const Dictionary& dictionary);

/// For the closure of a path under `+` or `*`: sets its index, or else what one would be built from. Returns false,
/// and does neither, if the path is one property that is proved never to have two edges in a row.
bool find_index(Closure& closure, const algebra::Path& repeated, QueryVocabulary& vocabulary);

}  // namespace asterism
