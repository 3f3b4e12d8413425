#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "index/files/extent.h"

namespace asterism {

/// The unused stretches of a file. Neighbours are joined, so that small ones that were freed can serve a large one.
class FreeExtents {
 public:
  bool has(uint64_t bytes) const { return by_size_.lower_bound({bytes, 0}) != by_size_.end(); }

  /// Cuts that many bytes from the smallest stretch that has them, and returns their offset.
  std::optional<uint64_t> take(uint64_t bytes) {
    const auto found = by_size_.lower_bound({bytes, 0});
    if (found == by_size_.end()) return std::nullopt;
    const auto [size, offset] = *found;
    remove({offset, size});
    if (size > bytes) insert({offset + bytes, size - bytes});
    return offset;
  }

  void give_back(storage::Extent extent) {
    if (const auto after = sizes_.find(extent.offset + extent.size); after != sizes_.end()) {
      extent.size += after->second;
      remove({after->first, after->second});
    }
    if (const auto later = sizes_.lower_bound(extent.offset); later != sizes_.begin()) {
      const auto [offset, size] = *std::prev(later);
      if (offset + size == extent.offset) {
        remove({offset, size});
        extent = {offset, size + extent.size};
      }
    }
    insert(extent);
  }

 private:
  void insert(storage::Extent extent) {
    sizes_.emplace(extent.offset, extent.size);
    by_size_.emplace(extent.size, extent.offset);
  }
  void remove(storage::Extent extent) {
    sizes_.erase(extent.offset);
    by_size_.erase({extent.size, extent.offset});
  }

  std::map<uint64_t, uint64_t> sizes_;               ///< By offset.
  std::set<std::pair<uint64_t, uint64_t>> by_size_;  ///< Size and offset.
};

}  // namespace asterism
