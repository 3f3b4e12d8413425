#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <semaphore>
#include <string>

#include "codegen/jit/tiered_code.h"
#include "frontend/stop_signal.h"

namespace asterism::codegen {

/// Compiles modules, and keeps the most recently used. Constants are parameters of the code, so queries of one shape
/// share a module. Safe to use from many threads.
class CodeCache {
 public:
  struct Found {
    std::shared_ptr<PipelineCode> code;
    bool was_cached = false;
  };

  /// Gives up waiting for a long compilation once the signal is raised.
  Found get(const std::string& bitcode, const std::vector<Pipeline>& pipelines, Tiering tiering,
            const StopSignal& stop);

 private:
  std::shared_ptr<TieredCode> find(const std::string& bitcode, Tiering tiering);
  std::shared_ptr<TieredCode> compile(std::string bitcode, const std::vector<Pipeline>& pipelines, Tiering tiering,
                                      const StopSignal& stop);

  std::mutex mutex_;
  std::optional<Linker> linker_;
  std::list<std::shared_ptr<TieredCode>> modules_;  ///< The most recent first.
  size_t bytes_ = 0;
  /// Each may hold hundreds of megabytes, and may go on after its query has ended.
  std::counting_semaphore<> long_compilations_{2};
  std::mutex unhurried_turn_;  ///< See TieredCode.
  ThreadPool pool_;            ///< Last, as its jobs use the rest.
};

}  // namespace asterism::codegen
