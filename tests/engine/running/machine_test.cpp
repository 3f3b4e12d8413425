#include "engine/host/machine.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

namespace asterism {
namespace {

class Cgroups : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }

  const std::filesystem::path root = testing::TempDir() + "asterism-cgroups-" + std::to_string(getpid());
};

TEST_F(Cgroups, OfVersion1LimitCoresAndMemory) {
  const unsigned all_cores = usable_cores(root);
  put("proc/self/cgroup", "5:memory:/jobs/one\n3:cpu,cpuacct:/jobs/one");
  put("sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_period_us", "100000");
  put("sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_quota_us", "-1");
  EXPECT_EQ(usable_cores(root), all_cores);
  put("sys/fs/cgroup/cpu,cpuacct/jobs/cpu.cfs_quota_us", "50000");
  put("sys/fs/cgroup/memory/jobs/one/memory.limit_in_bytes", "4096");
  EXPECT_EQ(usable_cores(root), 1);
  EXPECT_EQ(usable_memory(root), 4096);
}

TEST_F(Cgroups, OfVersion2LimitCoresAndMemory) {
  const unsigned all_cores = usable_cores(root);
  put("proc/self/cgroup", "0::/jobs/one");
  put("sys/fs/cgroup/jobs/one/cpu.max", "max 100000");
  EXPECT_EQ(usable_cores(root), all_cores);
  put("sys/fs/cgroup/jobs/cpu.max", "100000 100000");
  put("sys/fs/cgroup/jobs/memory.max", "8192");
  EXPECT_EQ(usable_cores(root), 1);
  EXPECT_EQ(usable_memory(root), 8192);
}

}  // namespace
}  // namespace asterism
