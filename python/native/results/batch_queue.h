#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "python/native/results/batch.h"
#include "python/native/work/job.h"

namespace asterism::python {

/// A running query, and the few batches on their way from its threads to one reader. A full queue holds the query back.
class BatchQueue final : private ResultSink {
 public:
  using Query = std::function<void(ResultSink& sink, const StopSignal& stop)>;

  explicit BatchQueue(std::shared_ptr<const Scope> scope) : job_(std::move(scope)) {}

  /// Returns once the query is planned, and throws its error if it does not get so far.
  void start(Query query);
  const ResultHeader& header() const { return *header_; }
  const Scope& scope() const { return job_.scope(); }

  /// Nothing after the last batch of a complete result. What a signal handler raises cancels the query.
  std::optional<Batch> pop();
  /// Memory that is used again costs no page faults.
  void give_back(Batch spent);
  void cancel() { job_.cancel(); }

 private:
  static constexpr size_t most_batches = 3;

  void begin(const ResultHeader& header) override;
  void add(const RowBlock& block) override;
  void end() override;
  bool keeps_cells() const override { return false; }

  /// Needs the mutex. Queues the rows of the builders that no thread is using.
  void take_partial_batches();
  void look_for_signals();

  std::optional<ResultHeader> header_;
  std::deque<Batch> batches_;
  std::vector<Batch> spent_batches_;
  std::vector<BatchBuilder> idle_builders_;
  bool has_ended_ = false;
  bool reader_is_starving_ = false;  ///< Then rows are passed on as they come.
  std::chrono::steady_clock::time_point next_look_ = std::chrono::steady_clock::now() + patience;
  Job job_;  ///< Last, so that the query ends before the rest is destroyed.
};

}  // namespace asterism::python
