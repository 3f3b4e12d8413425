#pragma once

#include <cstdint>
#include <optional>

#include "index/ids.h"
#include "index/reach_figures.h"

namespace asterism {

/// Counts over all graphs and shards, for one property or for all of them.
struct TripleCounts {
  uint64_t triples = 0;
  uint64_t default_graph_triples = 0;
  uint64_t subjects = 0;
  uint64_t objects = 0;
  uint64_t cut = 0;  ///< Triples whose subject and object have different owners.
  /// The triples of the shard that has most, keyed by subject and by object.
  uint64_t largest_subject_share = 0;
  uint64_t largest_object_share = 0;
};

/// What the optimizer knows of a store without reading a shard. Safe to use from many threads.
class Statistics {
 public:
  virtual ~Statistics() = default;

  virtual uint64_t property_count() const = 0;
  virtual uint64_t node_count() const = 0;
  virtual TripleCounts totals() const = 0;
  /// All zero for a term that is no property.
  virtual TripleCounts counts(TermId property) const = 0;

  /// The graph that has all the property's triples, if there is one and it is known. `none` is the default graph.
  virtual std::optional<TermId> sole_graph(TermId property) const = 0;

  /// The triples with these terms, where `none` stands for any. Exact for frequent keys and pairs of keys, and the
  /// mean of the rest otherwise.
  virtual double cardinality(TermId subject, TermId property, TermId object) const = 0;

  /// The rows of the join of two properties on those ends. Known for the most frequent properties.
  virtual std::optional<double> join_size(TermId left, End left_end, TermId right, End right_end) const = 0;

  /// Summed over the shards. Absent exactly where no object of the property is also its subject in that graph, so
  /// that `p+` is `p` and there is no index. For a property that has changed, this is about the store as it was built.
  virtual std::optional<ReachFigures> reachability(TermId property, IndexedGraph graph) const = 0;
};

}  // namespace asterism
