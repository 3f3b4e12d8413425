#pragma once

#include "frontend/stop_signal.h"
#include "optimizer/logical/query_vocabulary.h"

// The rewrites of a logical plan that are always worth making. Those that depend on costs are in optimizer/search.
namespace asterism {

/// Runs all passes, in the order that passes.cpp lists.
LogicalRef rewrite_plan(LogicalRef plan, QueryVocabulary& vocabulary, const StopSignal& stop);

// Each pass gets one node whose children it has already seen, and returns that node if it has nothing to change.
namespace pass {

/// Dissolves a conjunction in the one around it, where its filters allow that, so that one search orders both.
LogicalRef flatten_joins(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Drops the guard of a zero-length path where a triple pattern already keeps one of its ends to the graph's nodes.
LogicalRef drop_implied_guards(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Lets a triple pattern read all graphs where the others have nothing of its property, so that no row's graph is
/// tested.
LogicalRef drop_graph_tests(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Moves each conjunct of a filter, or of an OPTIONAL's condition, as low as its variables allow.
LogicalRef sink_filters(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Turns a filter that only lists the terms that a variable may be into a table, from which scans and closures start.
LogicalRef tabulate_listed_terms(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Replaces a conjunction that names a term which the store lacks, or whose filter is `false`, by a table of no rows.
LogicalRef drop_unmatchable_patterns(const LogicalRef& node, QueryVocabulary& vocabulary);

/// Copies a LIMIT to the left side of an OPTIONAL, which across shards may have to be complete before its first row.
LogicalRef limit_before_optional(const LogicalRef& node, QueryVocabulary& vocabulary);

}  // namespace pass
}  // namespace asterism
