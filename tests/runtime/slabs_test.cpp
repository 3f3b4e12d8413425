#include "runtime/buffers/slabs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

namespace asterism {

TEST(Slabs, BlocksDoNotOverlapAndOnlyTheirOwnComeBack) {
  Slabs slabs;
  std::vector<char*> blocks(200);
  const auto take = [&](size_t i) {
    blocks[i] = static_cast<char*>(slabs.take());
    std::fill_n(blocks[i], Slabs::block_bytes, static_cast<char>(i));
  };
  for (size_t i = 0; i < blocks.size(); ++i) take(i);
  for (size_t i = 10; i < 150; ++i) EXPECT_TRUE(slabs.give_back(blocks[i]));
  for (size_t i = 10; i < 150; ++i) take(i);
  for (size_t i = 0; i < blocks.size(); ++i) {
    EXPECT_EQ(std::count(blocks[i], blocks[i] + Slabs::block_bytes, static_cast<char>(i)), Slabs::block_bytes);
  }
  std::vector<char> foreign(Slabs::block_bytes);
  EXPECT_FALSE(slabs.give_back(foreign.data()));
  EXPECT_FALSE(slabs.give_back(&slabs));
}

}  // namespace asterism
