#pragma once

#include <vector>

#include "runtime/execution/execution.h"

namespace asterism {

/// What all parts of one execution share.
struct QueryContext : ExecutionSetup {
  explicit QueryContext(ExecutionSetup setup)
      : ExecutionSetup(std::move(setup)),
        budget(&memory),
        terms(store.dictionary(), budget),
        crew(workforce, program.expects_long_run),
        counters(program.counters) {
    if (sink == nullptr || !sink->keeps_cells()) terms.let_terms_pass();
    constants.reserve(program.constants.size());
    for (const auto& constant : program.constants) {
      const auto* id = std::get_if<TermId>(&constant);
      constants.push_back(id != nullptr ? static_cast<Value>(*id) : terms.intern(std::get<Term>(constant).view()));
    }
  }

  /// Work nearer the result goes first, so that rows drain before more are made.
  uint64_t priority(size_t pipeline, bool is_inbox, uint32_t shard) const {
    return (pipeline * 2 + (is_inbox ? 1 : 0)) * (placement.shards + 1) + shard;
  }

  /// With the crew's mutex. Rank 0 ends only through its sink.
  void note_part_done() {
    if (--open_parts == 0 && placement.rank != 0) crew.end_locked(nullptr);
  }

  MemoryBudget budget;
  TermTable terms;
  StopSignal stop;  ///< Raised when the crew ends, for whatever reason.
  Crew crew;
  size_t open_parts = 0;  ///< Stages and inboxes that have work to do or to come. The crew's mutex guards it.
  std::vector<std::string> warnings;  ///< The crew's mutex guards them.
  CallNotices notices;
  std::vector<Value> constants;
  std::vector<std::atomic<uint64_t>> counters;
};

}  // namespace asterism
