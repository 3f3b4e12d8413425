#pragma once

#include <cstdint>
#include <span>

#include "index/reach_view.h"
#include "runtime/traversal/leased_containers.h"

namespace asterism::traversal {

/// The labels that were computed lately. They answer repeated questions, and end the traversals from components
/// above them. When it is full it starts afresh.
class LabelCache {
 public:
  LabelCache(uint64_t component_count, MemoryLease& memory, const StopSignal& stop)
      : component_count_(component_count), present_(memory), places_(memory, stop), ranges_(memory) {}

  std::span<const ComponentRange> find(uint32_t component) const {
    if (present_.empty() || (present_[component / 64] >> (component % 64) & 1) == 0) return {};
    const Place place = places_.find(Probe{{0, component}})->second;
    return {ranges_.data() + place.offset, place.size};
  }

  void keep(uint32_t component, std::span<const ComponentRange> label) {
    if (ranges_.size() >= max_ranges || places_.size() >= max_labels) {
      for (const auto& entry : places_) present_[entry.first.index / 64] = 0;
      places_.clear();
      ranges_.clear();
    }
    present_.resize(component_count_ / 64 + 1);
    const Place place{static_cast<uint32_t>(ranges_.size()), static_cast<uint32_t>(label.size())};
    ranges_.insert(ranges_.end(), label.begin(), label.end());
    places_.emplace(Key{0, component}, place);
    present_[component / 64] |= uint64_t{1} << (component % 64);
  }

 private:
  static constexpr size_t max_ranges = 1 << 19;
  static constexpr size_t max_labels = 1 << 15;
  struct Place {
    uint32_t offset;
    uint32_t size;
  };

  uint64_t component_count_;
  Vector<uint64_t> present_;
  Map<Place> places_;
  Vector<ComponentRange> ranges_;
};

}  // namespace asterism::traversal
