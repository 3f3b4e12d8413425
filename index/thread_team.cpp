#include "index/thread_team.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <algorithm>
#include <atomic>
#include <future>

namespace asterism {

struct ThreadTeam::Pool {
  explicit Pool(unsigned threads) : arena(static_cast<int>(threads)) {}
  tbb::task_arena arena;
};

ThreadTeam::ThreadTeam(unsigned threads, const StopSignal& stop)
    : stop_(stop),
      // TBB prints a warning when it is asked for more threads than there are cores.
      size_(threads <= 1 ? 1 : std::min<unsigned>(threads, tbb::info::default_concurrency())),
      pool_(size_ > 1 ? std::make_unique<Pool>(size_) : nullptr) {}

ThreadTeam::~ThreadTeam() = default;

void ThreadTeam::parallel_for(size_t count, const std::function<void(size_t)>& body) const {
  const auto step = [&](size_t index) {
    stop_.check();
    body(index);
  };
  if (!pool_ || count <= 1) {
    for (size_t index = 0; index < count; ++index) step(index);
    return;
  }
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer cannot see how Debian's TBB synchronizes, so it gets the same loop on plain threads.
  std::atomic<size_t> next{0};
  const auto take_steps = [&] {
    for (size_t index = next++; index < count; index = next++) step(index);
  };
  std::future<void> helper = std::async(std::launch::async, take_steps);
  take_steps();
  helper.get();
#else
  pool_->arena.execute([&] {
    // Otherwise a failure elsewhere would cancel this loop silently, and its caller would go on with half a result.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(size_t{0}, count, step, context);
  });
#endif
}

}  // namespace asterism
