#include <gtest/gtest.h>

#include <linux/magic.h>
#include <sys/vfs.h>

#include <numeric>

#include "runtime/buffers/buffer.h"
#include "runtime/spill/spill_file.h"
#include "tests/support/scratch_folder.h"

namespace asterism {
namespace {

bool is_tmpfs(const std::filesystem::path& folder) {
  struct statfs status{};
  return statfs(folder.c_str(), &status) == 0 && status.f_type == TMPFS_MAGIC;
}

TEST(FreeExtents, JoinsNeighboursButNothingAcrossAGap) {
  FreeExtents free;
  for (const storage::Extent extent : {storage::Extent{0, 10}, {20, 10}, {31, 5}}) free.give_back(extent);
  EXPECT_EQ(free.take(11), std::nullopt);
  free.give_back({10, 10});
  EXPECT_EQ(free.take(31), std::nullopt);
  EXPECT_EQ(free.take(4), 31U);
  EXPECT_EQ(free.take(30), 0U);
  EXPECT_EQ(free.take(2), std::nullopt);
}

TEST(SpillSpace, PassesOverAFolderThatIsMemoryOrIsMissing) {
  if (!is_tmpfs("/dev/shm") || is_tmpfs("/var/tmp")) GTEST_SKIP() << "needs one folder in memory and one on a disk";
  EXPECT_EQ(first_on_a_disk({"/dev/shm", "/var/tmp/no/such/folder"}), std::nullopt);
  EXPECT_EQ(first_on_a_disk({"/dev/shm", "/var/tmp"}), "/var/tmp");
}

TEST(SpillSpace, GivesEachRankItsShareOfHalfTheFreeDisk) {
  const ScratchFolder folder;
  SpillSpace space({.folder = folder.path(), .ranks_on_host = 2});
  const auto share = static_cast<double>(std::filesystem::space(folder.path()).available) / 4;
  EXPECT_NEAR(static_cast<double>(space.take(1, UINT64_MAX).value_or(0)), share, share / 4);
  EXPECT_EQ(space.take(1, 1), std::nullopt);
}

TEST(SpillFile, HasNoNameAndReusesWhatWasFreed) {
  const ScratchFolder folder;
  SpillSpace space({.folder = folder.path(), .limit = 1 << 20});
  SpillFile file(space);
  for (int round = 0; round < 5; ++round) SpillBlock(file, 700 << 10, "a test").write(0, "rows");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  const SpillBlock kept(file, 700 << 10, "a test");
  EXPECT_THROW(SpillBlock(file, 700 << 10, "a test"), Error);
}

TEST(Buffers, LieOnDiskPastTheLimitAndAreNotCharged) {
  const ScratchFolder folder;
  SpillSpace space({.folder = folder.path()});
  MemoryBudget rank(1 << 20, &space);
  MemoryBudget query(&rank);
  MemoryLease memory(query, "a test");
  const Buffer small(1000, memory);
  EXPECT_EQ(query.spilled(), 0U);
  const Buffer large(1 << 20, memory);
  std::iota(large.data(), large.data() + large.size(), 0);
  const uint64_t word = 7;
  large.write(8 * sizeof word, std::as_bytes(std::span(&word, 1)));
  EXPECT_EQ(large[8] + large[999999], 1000006U);
  EXPECT_EQ(rank.used(), 8000U);
  EXPECT_EQ(query.spilled(), 8U << 20);
}

}  // namespace
}  // namespace asterism
