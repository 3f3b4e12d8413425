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
};

/// An open store. Copies share it, and any number of threads may use it at once. It keeps answering from the same
/// data while the store's folder is replaced or deleted.
class Database {
 public:
  /// Streams the result to the sink. Throws an Error if the query is bad, passes a limit or is cancelled, and passes
  /// on what the sink throws; the sink's `end` is then not called.
  QueryReport query(std::string_view text, ResultSink& sink, const QueryOptions& options = {}) const;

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
