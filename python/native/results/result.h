#pragma once

#include <atomic>

#include "python/native/results/batch_queue.h"
#include "python/native/results/column_type.h"
#include "python/native/results/spool.h"

namespace asterism::python {

/// A query's result, which one reader takes once. Until then anyone may look ahead. Destroying it cancels the query.
/// None of this may be called with the GIL.
class Result {
 public:
  /// Tells the ways of reading apart, so that none gets only the rows that another has left.
  using Reader = uint64_t;
  static constexpr Reader row_reader = 1;

  Result(std::shared_ptr<const Scope> scope, BatchQueue::Query query);

  const ResultHeader& header() const { return queue_.header(); }
  /// Throws if a reader has begun.
  Reader new_reader();
  std::optional<Batch> take(Reader reader);
  void give_back(Batch spent) { queue_.give_back(std::move(spent)); }
  /// Cancels the query if it is this reader's.
  void abandon(Reader reader);
  void cancel();

  struct Preview {
    std::vector<Batch> batches;
    bool is_whole = false;
  };
  /// The first batches, until they have more than so many rows. Nothing if a reader has begun.
  std::optional<Preview> preview(size_t rows);
  /// Reads ahead until each column has proved to be text, or the result has ended.
  std::vector<ColumnType> column_types();

  /// Throws the error that a reader has met, if there is one. Arrow's interface passes on only its text.
  void rethrow_failure() const;

 private:
  template <class Work>
  auto exclusively(const Work& work);
  bool read_ahead();

  BatchQueue queue_;
  Spool ahead_;
  std::vector<ColumnSurvey> surveys_;  ///< Of all that was read ahead.
  bool all_is_ahead_ = false;
  std::atomic<Reader> reader_{0};
  std::atomic<Reader> last_reader_{row_reader};
  std::atomic<bool> is_busy_{false};
  std::exception_ptr failure_;
};

}  // namespace asterism::python
