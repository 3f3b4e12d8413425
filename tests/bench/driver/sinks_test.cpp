#include "bench/driver/sinks.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

namespace asterism::bench {
namespace {

uint64_t checksum_of(const std::vector<std::string>& columns, const std::vector<uint64_t>& cells) {
  ChecksumSink sink;
  sink.begin({.columns = columns});
  sink.add({.cells = cells.data(), .rows = cells.size() / columns.size(), .stride = columns.size()});
  return sink.checksum();
}

TEST(ChecksumSink, DependsOnEveryCell) {
  for (std::vector<std::string> columns{"a"}; columns.size() <= 4; columns.emplace_back(columns.size(), 'b')) {
    const std::vector<uint64_t> cells(columns.size() * 3, 5);
    for (size_t changed = 0; changed < cells.size(); ++changed) {
      std::vector<uint64_t> others = cells;
      ++others[changed];
      EXPECT_NE(checksum_of(columns, others), checksum_of(columns, cells));
    }
  }
}

TEST(ChecksumSink, IgnoresTheOrderOfRowsAndColumnsButNotSwappedCells) {
  const uint64_t original = checksum_of({"x", "y"}, {1, 2, 3, 4});
  EXPECT_EQ(checksum_of({"y", "x"}, {4, 3, 2, 1}), original);
  EXPECT_NE(checksum_of({"x", "y"}, {1, 4, 3, 2}), original);
}

}  // namespace
}  // namespace asterism::bench
