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
  uint64_t bytes_spilled = 0;  ///< The disk that it took, on all ranks together.
};

/// What a request has changed, on balance. A triple that was there already does not count as inserted.
struct UpdateReport {
  struct Triple {
    bool is_inserted = false;  ///< Otherwise it was deleted.
    Term subject, predicate, object;
    std::optional<Term> graph;
  };

  uint64_t inserted = 0;
  uint64_t deleted = 0;
  uint64_t skipped = 0;        ///< Invalid statements in appended files.
  std::vector<Triple> listed;  ///< See UpdateOptions.
};

struct LoadReport {
  uint64_t statements = 0;  ///< That were read, repeats included.
  uint64_t skipped = 0;
  uint64_t triples = 0;  ///< Distinct, over all graphs.
  uint64_t terms = 0;
  uint64_t bytes = 0;
};

/// Requests that take effect together or not at all. Other writers wait until it ends, and readers neither wait nor
/// see its changes before it commits. One that is destroyed before that is rolled back. It keeps its database open.
/// One thread uses it at a time. A request that throws changes nothing, and the transaction goes on.
class Transaction {
 public:
  Transaction(Transaction&& other) noexcept;
  Transaction& operator=(Transaction&& other) noexcept;
  ~Transaction();

  UpdateReport update(std::string_view text, const UpdateOptions& options = {});
  /// Adds RDF files. Of the options, those for reading count.
  UpdateReport append(const std::vector<RdfSource>& sources, const LoadOptions& options = {});
  /// Deletes and then inserts exactly these statements. A blank node is the store's node of that label, and not a new
  /// one.
  UpdateReport change(const std::vector<Statement>& deleted, const std::vector<Statement>& inserted);
  /// It sees the transaction's own changes. Once the sink's `begin` is called, another thread may go on with the
  /// transaction, whose later changes the query does not see. Only a rollback must wait for the query's end.
  QueryReport query(std::string_view text, ResultSink& sink, const QueryOptions& options = {}) const;
  /// Returns once the changes are on disk. The transaction has then ended, and so it has if this throws.
  void commit();
  void roll_back();

  struct State;
  explicit Transaction(std::unique_ptr<State> state);

 private:
  State& open_state() const;

  std::unique_ptr<State> state_;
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

/// An open store. Copies share it, and any number of threads may use it at once. A query sees the data as it was when
/// it began. What other processes do to the store's folder shows only after `refresh`, or once this database writes.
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

  /// Runs a request of SPARQL Update as one transaction. A database that has written stays the store's only writer
  /// until it ends, and it is an error if another is.
  UpdateReport update(std::string_view text, const UpdateOptions& options = {}) const;
  /// Waits for the transaction that is open, if there is one. It is a usage error if this thread began that.
  Transaction begin(const StopSignal* stop = nullptr) const;
  /// Folds all changes into the arrays, in the newest format. Queries and updates go on meanwhile.
  LoadReport compact(const CompactOptions& options = {}) const;
  /// Takes up what another process has committed, or the store that has replaced this one. Returns whether there was
  /// any. If the folder is gone, the database stays as it is.
  bool refresh() const;

  /// The names, without their colon, and IRIs that the data declared.
  std::vector<std::pair<std::string, std::string>> prefixes() const;
  uint64_t triple_count() const;

  struct State;
  explicit Database(std::shared_ptr<State> state) : state_(std::move(state)) {}

 private:
  std::shared_ptr<State> state_;
};

}  // namespace asterism
