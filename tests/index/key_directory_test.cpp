#include "index/key_directory.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace asterism {

TEST(KeyDirectory, FindsExactlyItsKeysWhetherDenseOrSparse) {
  for (const uint64_t step : {uint64_t{9}, uint64_t{1000}, uint64_t{1} << 20, uint64_t{3} << 50}) {
    std::vector<uint64_t> keys(300);
    for (uint64_t i = 0; i < keys.size(); ++i) keys[i] = 77 + i / 3 * step + i % 3 * 2;
    const std::vector<uint64_t> ranks = build_ranks<uint64_t>(keys);
    const auto directory = KeyDirectory::of(PackedArray::of_words(keys.data()), keys.size(), ranks.data());
    EXPECT_EQ(directory.top_shift == 0, step == 9);
    for (const uint64_t key : keys) {
      for (const uint64_t id : {key, key - 1, key + 1, key - 32, key + 32, key + 1024, key + step / 2, ~key}) {
        const auto found = std::ranges::find(keys, id);
        ASSERT_EQ(directory.find(id), found != keys.end() ? std::optional(found - keys.begin()) : std::nullopt);
      }
    }
  }
}

TEST(KeyDirectory, WithoutKeysFindsNothing) {
  EXPECT_TRUE(build_ranks<uint32_t>({}).empty());
  EXPECT_EQ(KeyDirectory::of({}, 0, nullptr).find(0), std::nullopt);
}

}  // namespace asterism
