#include <sched.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "tests/index/store/store_on_disk.h"

namespace asterism::store_tests {
namespace {

using Crash = StoreOnDisk;
using Clock = std::chrono::steady_clock;

/// The body returns the child's exit status.
pid_t start_child(const std::function<int()>& body) {
  std::fflush(stdout);
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot fork");
  if (child != 0) return child;
  try {
    const int status = body();
    std::fflush(stdout);
    _exit(status);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    _exit(1);
  }
}

/// A signal counts as in a shell.
int wait_for_child(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

/// ASTERISM_KILLS sets how many loads are killed.
TEST_F(Crash, AKilledLoadLeavesTheOldStoreOrTheNew) {
  const char* wanted = std::getenv("ASTERISM_KILLS");
  const int kills = wanted != nullptr ? std::stoi(wanted) : 30;
  const auto start_load = [&] {
    return start_child([&] {
      load(new_quads);
      return 0;
    });
  };
  std::mt19937 random(1);
  int published = 0;
  for (int killed = 0; killed < kills && !HasFailure();) {
    const bool replacing = random() % 3 != 0;
    options.durable = random() % 4 == 0;
    options.memory_limit = random() % 4 == 0 ? std::optional(1) : std::nullopt;
    // Timing a load that clears the last one's leftovers spreads the kills over all of the next.
    const auto begin = Clock::now();
    ASSERT_EQ(wait_for_child(start_load()), 0);
    const auto duration = Clock::now() - begin;
    expect_only(new_quads);
    replacing ? load(old_quads) : void(fs::remove_all(path));
    const pid_t child = start_load();
    std::this_thread::sleep_for(duration * (random() % 1000) / 1000);
    kill(child, SIGKILL);
    const int status = wait_for_child(child);
    ASSERT_THAT(status, AnyOf(0, 128 + SIGKILL));
    const bool is_new = fs::exists(path) && content() == distinct(new_quads);
    if (!is_new) {
      EXPECT_NE(status, 0);
      EXPECT_TRUE(replacing ? content() == distinct(old_quads) : !fs::exists(path));
    }
    killed += status != 0 ? 1 : 0;
    published += status != 0 && is_new ? 1 : 0;
  }
  RecordProperty("killed_after_publishing", published);
  load(old_quads);
  expect_only(old_quads);
}

TEST_F(Crash, AFailedWriteLeavesTheOldStore) {
  load(old_quads);
  options.memory_limit = 1;
  int failures = 0;
  for (rlim_t size = 16;; size += size / 2, ++failures) {
    const int status = wait_for_child(start_child([&] {
      std::signal(SIGXFSZ, SIG_IGN);
      const rlimit limit{size, size};
      setrlimit(RLIMIT_FSIZE, &limit);
      const std::string error = refusal(ErrorKind::io, [&] { load(new_quads); });
      return error == "(no error)" ? 0 : error.starts_with("cannot write") ? 4 : 1;
    }));
    if (status == 0) break;
    ASSERT_EQ(status, 4);
    expect_only(old_quads);
  }
  EXPECT_GT(failures, 10);
  expect_only(new_quads);
}

TEST_F(Crash, AFullDiskLeavesTheOldStore) {
  constexpr int cannot_mount = 77;
  const int status = wait_for_child(start_child([&] {
    const auto mount_disk = [&](int kibibytes, unsigned long flags) {
      const std::string size = "size=" + std::to_string(kibibytes) + "k";
      return mount("tmpfs", scratch.path().c_str(), "tmpfs", flags, size.c_str()) == 0;
    };
    // Only this child sees the small disk, which goes with it.
    if (unshare(CLONE_NEWNS) != 0 || mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0 ||
        !mount_disk(1024, 0)) {
      return cannot_mount;
    }
    load(old_quads);
    const fs::space_info space = fs::space(scratch.path());
    int failures = 0;
    for (int size = (space.capacity - space.free) / 1024; mount_disk(size, MS_REMOUNT); size += 4, ++failures) {
      const std::string error = refusal(ErrorKind::io, [&] { load(new_quads); });
      if (error == "(no error)" || HasFailure()) break;
      EXPECT_THAT(error, HasSubstr("No space left"));
      expect_only(old_quads);
    }
    EXPECT_GT(failures, 8);
    expect_only(new_quads);
    return HasFailure() ? 1 : 0;
  }));
  if (status == cannot_mount) GTEST_SKIP() << "mounting a small disk needs privileges";
  EXPECT_EQ(status, 0);
}

}  // namespace
}  // namespace asterism::store_tests
