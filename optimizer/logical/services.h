#pragma once

#include "optimizer/logical/paths.h"

// The logical plans of SERVICE, and the plans that a search for shortest paths needs beside it.
namespace asterism {

LogicalRef remote_rows(const algebra::Service& service, QueryVocabulary& vocabulary);

/// What a path service asks for beside its pattern. By default that is only the pairs.
struct PathQuestion {
  bool all = false;
  std::optional<uint64_t> max_length;
  std::vector<algebra::ShortestPaths::Output> outputs;
};

LogicalRef shortest_path_rows(const PathQuestion& question, const PathPattern& pattern, const RdfsSchema* schema,
                              QueryVocabulary& vocabulary);

/// The distinct terms, with their graphs, at which a path of the search can start. Its subject is a variable.
LogicalRef starts_of(const logical::ShortestPaths& search, QueryVocabulary& vocabulary);

/// All triples that the path could walk.
logical::Edges edges_of(const algebra::Path& path, const ActiveGraph& graph, const RdfsSchema* schema,
                        QueryVocabulary& vocabulary);

/// The asserted triples that the search could walk from the origin, which is its subject if the direction is forward.
logical::Edges edges_near(const Slot& origin, Direction direction, const logical::ShortestPaths& search,
                          QueryVocabulary& vocabulary);

}  // namespace asterism
