#pragma once

#include "optimizer/logical/query_vocabulary.h"

namespace asterism {

/// A query of any form as rows: none of ASK's has a column, and those of CONSTRUCT and DESCRIBE are triples.
struct LogicalQuery {
  LogicalRef root;
  std::vector<Variable> columns;
};

LogicalQuery translate_query(const Query& query, bool union_default_graph, QueryVocabulary& vocabulary);

}  // namespace asterism
