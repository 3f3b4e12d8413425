#pragma once

#include "codegen/access/join_table.h"
#include "optimizer/ranges/id_ranges.h"

namespace asterism::codegen {

/// The ranges of ids in which a condition on one variable can hold, for the arguments of the query that is running.
class RangeTable {
 public:
  RangeTable(PipelineBuilder& pipeline, const Expr& condition, bool meets_late_ids);

  /// The Verdict for a stored id.
  Reg verdict_of(Reg id) const;
  /// Of the positions of an ascending array, those from the first that is in a range to the last.
  RowRange hull(const SortedArray& ids, RowRange within) const;
  /// Visits the positions that are in each range, which may be none, with a flag that is set if the condition holds.
  void for_each(const SortedArray& ids, RowRange within, bool descending,
                const std::function<void(RowRange, Reg holds)>& visit) const;

 private:
  PipelineBuilder& pipeline_;
  Reg count_;  ///< At least 1.
  SortedArray begins_, ends_, verdicts_;
};

/// Jumps to the label unless the row passes a condition.
using RowTest = std::function<void(const Row& row, const Label& rejected)>;

/// A loop over the positions of an ascending array of ids, which skips those that a range rules out.
class IdLoop {
 public:
  /// Without a range it visits every position.
  IdLoop(PipelineBuilder& pipeline, const std::optional<op::RangeSeek>& range, bool meets_late_ids, RowTest test);

  bool narrows(const Variable* variable) const { return table_ && variable != nullptr && *variable == variable_; }
  RowRange hull(const SortedArray& ids, RowRange within) const { return table_ ? table_->hull(ids, within) : within; }

  struct Order {
    bool descending = false;
    bool in_bulk = false;  ///< Whether positions that need no test may be visited together.
  };
  /// Visits the positions one by one unless they may come in bulk, and never none.
  void run(std::string_view name, const SortedArray& ids, RowRange within, Order order,
           const std::function<void(RowRange)>& visit) const;

 private:
  PipelineBuilder& pipeline_;
  std::optional<RangeTable> table_;
  Variable variable_{};
  RowTest test_;
};

}  // namespace asterism::codegen
