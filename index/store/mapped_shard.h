#pragma once

#include <span>

#include "index/files/mapped_file.h"
#include "index/layout/manifest.h"
#include "index/layout/reach_layout.h"
#include "index/store/mapped_side.h"
#include "index/store/store.h"

namespace asterism::storage {

class MappedShard final : public Shard {
 public:
  MappedShard(const File& folder, const ShardLayout& layout, ReachFormat format);

  Runs runs(Permutation permutation) const override;
  Runs runs(Permutation permutation, TermId property) const override;
  Runs runs_with_subjects(TermId property) const override;
  const PropertyRuns& property_runs(Permutation permutation) const override;
  PropertyIndex reachability(TermId property, IndexedGraph graph, Direction direction) const override;

 private:
  const MappedSide& side_by_property(Permutation permutation) const;

  MappedSide subjects_;
  MappedSide objects_;
  std::optional<MappedSide> hubs_;
  ReachFormat reach_format_;
  MappedFile reachability_;
  std::span<const ReachabilityEntry> entries_;
};

}  // namespace asterism::storage
