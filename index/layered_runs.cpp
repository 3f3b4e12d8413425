#include "index/layered_runs.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace asterism {

std::vector<uint64_t> RunsLayer::changed_keys() const {
  std::vector<uint64_t> keys;
  for (const RunsLayer* layer = this; layer->below != nullptr; layer = layer->below) {
    const auto own = std::views::iota(uint64_t{0}, layer->changed.key_count) |
                     std::views::transform([layer](uint64_t number) { return layer->changed.keys[number]; });
    const std::vector<uint64_t> newer = std::exchange(keys, {});
    std::ranges::set_union(newer, own, std::back_inserter(keys));
  }
  return keys;
}

}  // namespace asterism
