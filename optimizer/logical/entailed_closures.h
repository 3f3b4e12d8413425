#pragma once

#include "optimizer/logical/paths.h"

// Repeated paths under RDFS entailment.
namespace asterism {

/// The pattern's path is a repetition. Where a path over the asserted triples joins the same pairs, it takes its place,
/// and with it its indexes. Otherwise the entailed edges are listed and searched.
void add_entailed_closure(logical::Conjunction& conjunction, const PathPattern& pattern, const RdfsSchema& schema,
                          QueryVocabulary& vocabulary);

/// Every entailed triple that the path could walk. Nothing if those are just the asserted ones.
std::optional<logical::Edges> entailed_edges(const PathPattern& pattern, const RdfsSchema& schema,
                                             QueryVocabulary& vocabulary);

}  // namespace asterism
