#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "frontend/results/result_sink.h"
#include "tests/support/term_rows.h"

namespace asterism::reference {

/// A whole result in memory, in the shape that a ResultSink receives.
struct Answer {
  ResultKind kind = ResultKind::solutions;
  std::vector<std::string> columns;  ///< Only for solutions.
  TermRows rows;
  /// For each row, a number that never falls. Rows of one rank may come in any order. Empty if all rows may.
  std::vector<size_t> ranks;
  /// Why another answer would be right too, such as a LIMIT among tied rows. Empty if this is the only one.
  std::string ambiguity;
};

/// Nothing if `actual` is the expected answer up to the labels of blank nodes, the order of columns and the order
/// that `expected.ranks` leaves open. Otherwise a description for a failing test.
std::optional<std::string> difference(const Answer& expected, const Answer& actual);

/// Collects what an engine produces.
class AnswerSink : public ResultSink {
 public:
  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override { complete_ = true; }
  bool keeps_cells() const override { return false; }

  /// Throws unless the result has ended.
  const Answer& answer() const;

 private:
  std::mutex mutex_;
  Answer answer_;
  bool complete_ = false;
};

/// Passes the answer to a sink, as an engine would.
void replay(const Answer& answer, ResultSink& sink);

}  // namespace asterism::reference
