#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "frontend/results/row_encoder.h"
#include "runtime/execution/placement.h"
#include "runtime/functions/call_site.h"
#include "runtime/program/pipeline_code.h"
#include "runtime/program/program.h"
#include "runtime/scheduling/crew.h"

namespace asterism {

/// What it refers to outlives the execution.
struct ExecutionSetup {
  const Program& program;
  const Store& store;
  PipelineCode* code = nullptr;    ///< Only a rank with shards needs it.
  EncodedRowSink* sink = nullptr;  ///< Only rank 0 needs it.
  Placement placement;
  FunctionEnvironment environment;
  Workforce& workforce;
  MemoryBudget& memory;
  /// Takes a message to the same query's execution on another rank.
  std::function<void(uint32_t rank, std::string message)> send;
  Crew::Poll poll;                ///< If set, a thread that runs out of work calls it before it sleeps.
  RowEncoder* encoder = nullptr;  ///< If set, a worker sends the result's rows as text.
};

/// What happened on one rank, or on all.
struct ExecutionFigures {
  struct Pipeline {
    double seconds = 0;  ///< Summed over the threads.
    bool optimized = false;
  };
  struct Channel {
    uint64_t bytes_shipped = 0;
    uint64_t rounds = 0;
    uint64_t searched_terms = 0;  ///< Those that its path search reached.
  };
  std::vector<Pipeline> pipelines;
  std::vector<Channel> channels;
  std::vector<uint64_t> counters;
  uint64_t peak_memory = 0;
  uint64_t bytes_spilled = 0;
  std::vector<std::string> warnings;

  /// Takes in another rank's.
  void add(const ExecutionFigures& other);
  uint64_t bytes_shipped() const;
  uint64_t searched_terms() const;
};

/// One rank's part in running one query.
class Execution {
 public:
  explicit Execution(ExecutionSetup setup);
  ~Execution();

  /// Works until `end` is called or until its part is done, which on rank 0 is when the sink has had every row.
  /// Throws the first error.
  void run();
  /// After `run`.
  ExecutionFigures figures() const;

  // These never wait for work, and are safe to use from any thread at any time.

  void receive(uint32_t rank, std::string message);
  /// With no error, `run` just returns.
  void end(std::exception_ptr error = nullptr);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace asterism
