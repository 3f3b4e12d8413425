#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "codegen/jit/compiler.h"
#include "codegen/jit/linker.h"
#include "frontend/stop_signal.h"
#include "runtime/program/program.h"
#include "runtime/scheduling/thread_pool.h"

namespace asterism::codegen {

enum class Tiering : uint8_t { automatic, fast, optimized };

/// One module's machine code. Under `automatic`, a pipeline that proves long is optimized on another thread, and the
/// morsels after that get the new code.
class TieredCode final : public PipelineCode, public std::enable_shared_from_this<TieredCode> {
 public:
  /// Compiles. The pool outlives every call of `note_progress`, and the mutex outlives the pool's jobs. Pipelines that
  /// are optimized only because their query came again take turns by it, or a stream of short queries would lose its
  /// cores.
  TieredCode(std::string bitcode, const std::vector<Pipeline>& pipelines, Tiering tiering, Linker linker,
             ThreadPool& pool, std::mutex& unhurried_turn, const StopSignal& stop);

  const std::string& bitcode() const { return bitcode_; }
  Tiering tiering() const { return tiering_; }

  PipelineFunction function(uint32_t pipeline) const override { return pipelines_[pipeline].function; }
  bool is_optimized(uint32_t pipeline) const override { return pipelines_[pipeline].optimized; }
  void note_progress(uint32_t pipeline, double spent, double remaining) override;
  /// A query that comes again will probably come many times.
  void note_reuse() { ++uses_; }

 private:
  struct Slot {
    std::atomic<PipelineFunction> function{nullptr};
    std::atomic<bool> optimized{false};
    std::atomic<bool> claimed{false};
    std::atomic<double> spent{0};
    double optimizing_seconds = 0;  ///< Expected.
  };

  void optimize(uint32_t pipeline);

  const std::string bitcode_;
  const Tiering tiering_;
  const Linker linker_;
  ThreadPool& pool_;
  std::mutex& unhurried_turn_;
  std::vector<Slot> pipelines_;
  std::atomic<uint64_t> uses_{1};
  std::mutex mutex_;
  std::vector<LinkedCode> linked_;
};

}  // namespace asterism::codegen
