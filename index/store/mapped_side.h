#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <vector>

#include "index/files/mapped_file.h"
#include "index/store/manifest.h"
#include "index/views.h"

namespace asterism::storage {

/// The permutations of a shard that are keyed by one end. Safe to use from many threads.
class MappedSide {
 public:
  MappedSide(const File& shard_folder, End end, SideLayout layout, IdWidth width);

  IdWidth width() const { return width_; }
  Runs then_property() const { return all_runs(layout_.then_property); }
  Runs then_other_end() const { return all_runs(layout_.then_other_end); }
  Runs by_graph() const { return all_runs(layout_.by_graph); }
  Runs of_property(uint64_t property) const;

  uint64_t property_count() const { return starts_.size() - 1; }
  uint64_t property_at(uint64_t position) const;
  Runs runs_at(uint64_t position) const;
  /// Made on first use, so that opening does no work for each property.
  const PropertyRuns& property_runs() const;

 private:
  KeyDirectory directory(Extent keys, Extent ranks, PropertyStart begin, PropertyStart end) const;
  KeyDirectory whole_directory(Extent keys, Extent ranks) const;
  Runs runs(const RunsLayout& layout, PropertyStart begin, PropertyStart end) const;
  Runs all_runs(const RunsLayout& layout) const;
  PropertyStart end_of(Extent keys, Extent ranks) const;

  MappedFile file_;
  SideLayout layout_;
  IdWidth width_;
  std::span<const PropertyStart> starts_;
  mutable std::once_flag listed_;
  mutable std::vector<Runs> listed_runs_;
  mutable PropertyRuns property_runs_;
};

/// Calls `visit(key, begin, end)` with the rows of each key.
template <class Visit>
void for_each_run(const Runs& runs, IdWidth width, const StopSignal& stop, const Visit& visit) {
  for (uint64_t key = 0; key < runs.directory.key_count; ++key) {
    if (key % 4096 == 0) stop.check();
    visit(read_id(runs.directory.keys, key, width), read_id(runs.offsets, key, width),
          read_id(runs.offsets, key + 1, width));
  }
}

inline uint64_t row_count(const Runs& runs, IdWidth width) {
  return read_id(runs.offsets, runs.directory.key_count, width) - read_id(runs.offsets, 0, width);
}

}  // namespace asterism::storage
