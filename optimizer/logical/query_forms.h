#pragma once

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

}  // namespace asterism
