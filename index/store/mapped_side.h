#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "index/files/mapped_file.h"
#include "index/layout/manifest.h"
#include "index/views.h"

namespace asterism::storage {

/// The permutations of a shard that are keyed by one end. Safe to use from many threads.
class MappedSide {
 public:
  MappedSide(const File& shard_folder, std::string_view name, const SideLayout& layout);

  const Runs& then_property() const { return then_property_; }
  const Runs& then_other_end() const { return then_other_end_; }
  const Runs& by_graph() const { return by_graph_; }
  Runs of_property(uint64_t property) const;

  uint64_t property_count() const { return properties_.key_count; }
  uint64_t property_at(uint64_t position) const { return properties_.keys[position]; }
  Runs runs_at(uint64_t position) const;

  /// Made on first use, so that opening does no work for each property.
  const PropertyRuns& property_runs() const;

 private:
  KeyDirectory directory(const DirectoryLayout& layout) const;
  Runs runs(const RunsLayout& layout) const;
  Runs shared_runs_at(uint64_t position) const;

  MappedFile file_;
  KeyDirectory properties_;
  Runs then_property_;
  Runs then_other_end_;
  Runs by_graph_;
  std::span<const PropertyArrays> by_property_;
  // Format 1 has these in its place.
  std::optional<RunsLayout> shared_;
  std::span<const PropertyStart> shared_starts_;

  mutable std::once_flag listed_;
  mutable std::vector<Runs> listed_runs_;
  mutable PropertyRuns property_runs_;
};

/// Calls `visit(key, begin, end)` with the rows of each key.
template <class Visit>
void for_each_run(const Runs& runs, const StopSignal& stop, const Visit& visit) {
  for (uint64_t key = 0; key < runs.directory.key_count; ++key) {
    if (key % 4096 == 0) stop.check();
    visit(runs.directory.keys[key], runs.offsets[key], runs.offsets[key + 1]);
  }
}

}  // namespace asterism::storage
