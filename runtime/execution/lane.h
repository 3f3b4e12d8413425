#pragma once

#include <chrono>
#include <csetjmp>
#include <exception>
#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/execution/ends_site.h"
#include "runtime/execution/row_output.h"
#include "runtime/execution/stage.h"
#include "runtime/execution/walk_site.h"
#include "runtime/functions/term_memo.h"
#include "runtime/joins/id_tally.h"
#include "runtime/paths/shortest_paths.h"

namespace asterism {

/// What one thread needs to run a stage's code: the frame, and all that it points to.
class Lane {
 public:
  struct Outcome {
    uint64_t source_rows = 0;
    double seconds = 0;
    double code_seconds = 0;  ///< Without the time that its rows' consumers took.
  };

  explicit Lane(Stage& stage);
  ~Lane();

  Outcome run(PipelineFunction function, const Batch* input, uint64_t begin, uint64_t end);
  /// Sends what it still holds.
  void finish();

  /// The lane whose code this thread is running.
  static Lane& current() { return *running; }
  void flush(OutputSlot& slot);
  uint64_t pass_on(Operand operand) { return rows_->pass_on(operand); }
  /// The batch that the code is reading.
  const Batch& input() const { return *input_; }

  /// Does work for the code. Exceptions cannot pass through generated frames, which own nothing, so after a failure
  /// or a halt this jumps over them.
  template <class Action>
  auto serve(const Action& action) noexcept -> decltype(action()) {
    try {
      if (stage_.halted().load(std::memory_order_relaxed) == 0) return action();
    } catch (...) {
      failure_ = std::current_exception();
    }
    std::longjmp(escape_, 1);
  }

 private:
  struct Binder;
  using Clock = std::chrono::steady_clock;

  uint64_t enter(PipelineFunction function, const Batch* input, uint64_t begin, uint64_t end);

  static inline thread_local Lane* running = nullptr;

  Stage& stage_;
  std::vector<uint64_t> frame_;
  const Batch* input_ = nullptr;
  std::optional<RowOutput> rows_;
  std::unique_ptr<GroupTable> groups_;
  std::list<Runs> runs_;
  std::list<WalkSite> walks_;
  std::list<EndsSite> searches_;
  std::list<paths::ShortestPaths> shortest_paths_;
  std::list<CallSite> calls_;
  std::list<TermMemo> memos_;
  std::list<IdTally> tallies_;
  std::list<std::pair<uint32_t, uint64_t>> counters_;
  Clock::duration flushing_{};
  std::jmp_buf escape_{};
  std::exception_ptr failure_;
};

}  // namespace asterism
