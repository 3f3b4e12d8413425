#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/options.h"
#include "frontend/results/result_sink.h"

namespace asterism {

/// One rank's part in running a query. Its times are those of its whole process, so other queries add to them.
struct RankReport {
  double working_seconds = 0;  ///< Processor time, summed over its threads.
  double polling_seconds = 0;  ///< Further processor time, in which it waited for messages or for work.
  uint64_t bytes_sent = 0;     ///< To other ranks, the master included.
  uint64_t bytes_received = 0;
};

/// What a query took. Times are in seconds on the master's clock, and add up to the whole.
struct QueryReport {
  double parse = 0;
  double optimize = 0;
  double generate = 0;
  double compile = 0;  ///< Before the first row. Later switches of tier count as running.
  double run = 0;
  uint64_t rows = 0;
  bool code_was_cached = false;
  uint64_t peak_memory = 0;    ///< The most bytes that the query's operators held on one rank.
  uint64_t bytes_shipped = 0;  ///< From one shard to another. The result's way to the master is not counted.
  /// Whether an earlier query of the same shape had left a plan for it. Finding that plan counts as optimizing.
  bool plan_was_reused = false;
  uint64_t rounds = 0;  ///< Of messages among the shards.
  /// Under `mpiexec`: the master, and then each worker with a shard.
  std::vector<RankReport> ranks;
};

/// A query that is parsed once, and runs any number of times with different terms in the place of some variables. Its
/// plan and code are made at the first run, and again only for terms that are much more or less frequent.
/// Copies share it, it keeps its database open, and any number of threads may use it at once.
class PreparedQuery {
 public:
  /// The names that can be parameters, without their `?`, in the order in which the query first has them.
  std::vector<std::string> variables() const;

  /// As Database::query, with the options that it was prepared with. These parameters add to those of the options or
  /// override them, and so does the signal.
  QueryReport query(const Parameters& parameters, ResultSink& sink, const StopSignal* stop = nullptr) const;

  struct State;
  explicit PreparedQuery(std::shared_ptr<const State> state) : state_(std::move(state)) {}

 private:
  std::shared_ptr<const State> state_;
};

/// An open store. Copies share it, and any number of threads may use it at once. It keeps answering from the same
/// data while the store's folder is replaced or deleted.
class Database {
 public:
  /// Streams the result to the sink. Throws an Error if the query is bad, passes a limit or is cancelled, and passes
  /// on what the sink throws; the sink's `end` is then not called.
  QueryReport query(std::string_view text, ResultSink& sink, const QueryOptions& options = {}) const;

  /// Throws an Error if the query's syntax is bad.
  PreparedQuery prepare(std::string_view text, const QueryOptions& options = {}) const;

  /// The query's plan or code, as text that ends with a new line.
  std::string explain(std::string_view text, const ExplainOptions& what = {}, const QueryOptions& options = {},
                      QueryReport* report = nullptr) const;

  /// The names, without their colon, and IRIs that the data declared.
  std::vector<std::pair<std::string, std::string>> prefixes() const;
  uint64_t triple_count() const;

  struct State;
  explicit Database(std::shared_ptr<State> state) : state_(std::move(state)) {}

 private:
  std::shared_ptr<State> state_;
};

}  // namespace asterism
