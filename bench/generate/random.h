#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <vector>

namespace asterism::generate {

/// The same numbers for the same seed everywhere, which the standard's distributions do not promise.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint64_t below(uint64_t limit) { return engine_() % limit; }
  /// Includes both ends.
  uint64_t between(uint64_t low, uint64_t high) { return low + below(high - low + 1); }

  /// `count` different numbers below `limit`, or all of them if there are fewer. Meant for small counts.
  std::vector<uint64_t> distinct(uint64_t count, uint64_t limit) {
    std::vector<uint64_t> chosen;
    while (chosen.size() < std::min(count, limit)) {
      const uint64_t number = below(limit);
      if (std::ranges::find(chosen, number) == chosen.end()) chosen.push_back(number);
    }
    return chosen;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace asterism::generate
