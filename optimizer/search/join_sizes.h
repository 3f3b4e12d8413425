#pragma once

#include <memory>
#include <vector>

#include "optimizer/search/join_graph.h"
#include "optimizer/search/sampler.h"

namespace asterism {

/// The estimated rows of the joins of a graph's relations, before their filters. Each comes from a smaller join's, by
/// joining that one's sample with one more relation, or else by the factor that the statistics give.
class JoinSizes {
 public:
  /// Without a sampler, it goes by the statistics alone.
  JoinSizes(const JoinGraph& graph, Sampler* sampler) : graph_(graph), sampler_(sampler), sizes_(graph.all() + 1) {}

  double rows(RelationSet set) { return sampler_ != nullptr ? size(set).rows : graph_.rows(set); }
  /// May be null.
  std::shared_ptr<const Sample> sample(RelationSet set);

 private:
  struct Size {
    double rows = -1;
    std::shared_ptr<const Sample> sample;
    bool sample_is_pending = false;  ///< That of a single relation is drawn only when it is needed.
    double worth = 0;                ///< Of the sample that gave the rows.
  };

  Size& size(RelationSet set);
  Size size_of_one(size_t relation) const;
  Size size_of_many(RelationSet set);
  Size grown(RelationSet rest, size_t relation);
  /// For a cycle: from the join without one variable, and the triple patterns that all lead to it.
  std::optional<Size> closed(RelationSet set);
  std::optional<Size> closed_by(RelationSet set, Variable variable);
  bool can_sample(RelationSet rest, size_t relation);
  double promise(RelationSet rest, size_t relation);
  double factor(RelationSet rest, size_t relation) const;

  const JoinGraph& graph_;
  Sampler* sampler_;
  std::vector<Size> sizes_;
};

}  // namespace asterism
