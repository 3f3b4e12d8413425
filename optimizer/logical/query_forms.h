#pragma once

#include "frontend/results/result_sink.h"
#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/logical/rdfs_schema.h"

namespace asterism {

/// A query of any form as rows: none of ASK's has a column, and those of CONSTRUCT and DESCRIBE are triples.
struct LogicalQuery {
  LogicalRef root;
  std::vector<Variable> columns;
};

/// With a source of schemas, patterns also match what RDFS entails.
LogicalQuery translate_query(const Query& query, bool union_default_graph, SchemaSource* schemas,
                             QueryVocabulary& vocabulary);

/// The columns that have the edges of its first path service whose start and end are among them.
std::optional<DrawnColumns> path_columns(const LogicalQuery& query);

}  // namespace asterism
