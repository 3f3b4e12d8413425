#include "index/key_directory.h"

#include <gtest/gtest.h>

namespace asterism {

TEST(KeyDirectory, FindsExactlyItsKeysWhetherDenseOrSparse) {
  for (const uint32_t step : {3U, 1000U}) {
    std::vector<uint32_t> keys(100);
    for (uint32_t i = 0; i < keys.size(); ++i) keys[i] = 7 + i * step;
    const std::vector<uint64_t> ranks = build_ranks<uint32_t>(keys);
    EXPECT_EQ(ranks.empty(), step == 1000);
    const KeyDirectory directory{keys.data(), keys.size(), ranks.data(), ranks.size(), keys.front()};
    for (uint64_t id = 0; id < keys.back() + 100; ++id) {
      const bool is_key = id >= 7 && id <= keys.back() && (id - 7) % step == 0;
      ASSERT_EQ(directory.find(id, IdWidth::narrow), is_key ? std::optional((id - 7) / step) : std::nullopt);
    }
  }
}

}  // namespace asterism
