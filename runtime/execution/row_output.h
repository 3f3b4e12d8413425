#pragma once

#include <optional>
#include <vector>

#include "runtime/execution/reach_router.h"
#include "runtime/execution/repeat_filter.h"
#include "runtime/program/code_views.h"

namespace asterism {

/// The batches that one thread is filling for a channel. They start small and grow, so a small query touches little
/// memory, and a LIMIT sees its rows early.
class RowOutput {
 public:
  RowOutput(QueryContext& query, Shuffle& shuffle, uint32_t shard);

  OutputSlot* slots() { return slots_.data(); }
  /// Sends the slot's rows and gives it room for more.
  void flush(OutputSlot& slot);
  /// The cell for a term of the row that is about to be written. Only where the route gives one slot.
  uint64_t pass_on(Operand operand);
  /// After each morsel.
  void pause();
  void finish();

 private:
  void send(size_t slot);
  void refill(size_t slot, size_t rows);

  TermTable& terms_;
  Shuffle& shuffle_;
  const uint32_t shard_;
  const size_t width_;
  const bool hurried_;
  std::vector<OutputSlot> slots_;
  std::vector<Buffer> buffers_;
  std::unique_ptr<PassingTerms> passing_;
  std::optional<ReachRouter> router_;
  std::optional<RepeatFilter> repeats_;
};

}  // namespace asterism
