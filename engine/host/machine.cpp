#include "engine/host/machine.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <future>
#include <optional>
#include <thread>
#include <vector>

#include "frontend/error.h"

namespace asterism {
namespace {

/// The process's own cgroups and all above them, as each of their limits holds. Version 1 has a tree for each list of
/// controllers, and version 2 one tree without a name.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root) {
  std::vector<std::filesystem::path> folders;
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(memberships, number, ':') &&
                                              std::getline(memberships, controllers, ':') &&
                                              std::getline(memberships, path);) {
    folders.push_back(root / "sys/fs/cgroup" / controllers);
    for (const auto& part : std::filesystem::path(path).relative_path()) folders.push_back(folders.back() / part);
  }
  return folders;
}

/// Without a quota, version 2 says "max" and version 1 says -1.
std::optional<uint64_t> cores_of_quota(const std::filesystem::path& folder) {
  int64_t quota = 0;
  int64_t period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return (quota + period - 1) / period;
}

}  // namespace

unsigned usable_cores(const std::filesystem::path& root) {
  cpu_set_t allowed;
  uint64_t cores =
      sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : std::thread::hardware_concurrency();
  for (const auto& folder : cgroup_folders(root)) cores = std::min(cores, cores_of_quota(folder).value_or(cores));
  return std::max<uint64_t>(cores, 1);
}

uint64_t usable_memory(const std::filesystem::path& root) {
  uint64_t bytes = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
  for (const auto& folder : cgroup_folders(root)) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (uint64_t limit = 0; std::ifstream(folder / name) >> limit) bytes = std::min(bytes, limit);
    }
  }
  return bytes;
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

void run_on_deep_stack(const std::function<void()>& work) {
  constexpr size_t stack_bytes = size_t{256} << 20;
  std::packaged_task<void()> task(work);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  const auto run = [](void* pending) -> void* {
    (*static_cast<std::packaged_task<void()>*>(pending))();
    return nullptr;
  };
  pthread_t thread{};
  const int status = pthread_create(&thread, &attributes, run, &task);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw Error::shortage("there is no memory for a thread that plans so large a query");
  pthread_join(thread, nullptr);
  task.get_future().get();
}

}  // namespace asterism
