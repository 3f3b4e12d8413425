#pragma once

#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/logical/rdfs_schema.h"

// Triple patterns under RDFS entailment, as plans over the asserted triples. docs/entailment.md has the rules.
namespace asterism {

/// Adds the pattern to a conjunction. With a schema it matches each entailed triple, once.
void add_triple(logical::Conjunction& conjunction, const TriplePattern& triple, const RdfsSchema* schema,
                QueryVocabulary& vocabulary);
/// The same as a plan of its own.
LogicalRef triple_rows(const TriplePattern& triple, const RdfsSchema* schema, QueryVocabulary& vocabulary);

/// One asserted edge of the property or of a subproperty.
algebra::Path asserted_edge(std::string_view property, const RdfsSchema& schema);

}  // namespace asterism
