#include "engine/query/query_run.h"

#include <random>

#include "engine/query/stopwatch.h"

namespace asterism {
namespace {

class CountingSink final : public ResultSink {
 public:
  explicit CountingSink(ResultSink& sink) : sink_(sink) {}

  void begin(const ResultHeader& header) override { sink_.begin(header); }
  void add(const RowBlock& block) override {
    rows_ += block.rows;
    sink_.add(block);
  }
  void end() override { sink_.end(); }
  uint64_t rows() const { return rows_; }

 private:
  ResultSink& sink_;
  std::atomic<uint64_t> rows_{0};
};

codegen::Tiering tiering_of(JitTier tier) {
  if (tier == JitTier::automatic) return codegen::Tiering::automatic;
  return tier == JitTier::fast ? codegen::Tiering::fast : codegen::Tiering::optimized;
}

FunctionEnvironment environment_for(const BoundQuery& query) {
  thread_local std::mt19937_64 random = [] {
    std::random_device device;
    std::seed_seq seeds{device(), device(), device(), device()};
    return std::mt19937_64(seeds);
  }();
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return {std::chrono::duration_cast<std::chrono::microseconds>(now).count(), random(), query.base};
}

void run_watched(Execution& execution, Watchdog::Watch& watch) {
  watch.during([&] { execution.run(); }, [&](std::exception_ptr error) { execution.end(std::move(error)); });
}

job::RunReport run_embedded(Database::State& database, const BoundQuery& query, ExecutionSetup setup, JitTier tier,
                            Watchdog::Watch& watch) {
  Stopwatch stopwatch;
  const auto compiled = database.engine->resources.code.get(query.compiled->generated.bitcode, setup.program.pipelines,
                                                            tiering_of(tier), watch.stop());
  const double compile_seconds = stopwatch.lap();
  setup.code = compiled.code.get();
  setup.sink->begin(query.header);
  Execution execution(std::move(setup));
  run_watched(execution, watch);
  return {execution.figures(), compile_seconds, compiled.was_cached};
}

job::RunReport run_on_workers(Database::State& database, const BoundQuery& query, ExecutionSetup setup, JitTier tier,
                              Watchdog::Watch& watch) {
  job::Master& master = *database.engine->master;
  const job::RunRequest order{database.number, setup.program, query.compiled->generated.bitcode, tiering_of(tier),
                              setup.environment};
  job::Master::Request request(master, job::Kind::run, to_bytes(order), setup.placement.hosts());
  setup.send = [&](uint32_t rank, std::string message) {
    job::post(master.transport(), rank, {job::Kind::run_data, request.number()}, std::move(message));
  };
  setup.sink->begin(query.header);
  Execution execution(std::move(setup));
  request.listening(
      {[&](uint32_t from, job::Kind /*kind*/, std::string message) { execution.receive(from, std::move(message)); },
       [&](uint32_t /*from*/, const Error& error) { execution.end(std::make_exception_ptr(error)); }},
      [&] { run_watched(execution, watch); });
  // A worker that fails from here on was working for rows that nobody needs.
  if (order.program.may_end_early || !request.linger()) request.stop();
  job::RunReport report{execution.figures()};
  for (const std::string& answer : request.wait()) {
    const auto part = from_bytes<job::RunReport>(answer);
    report.figures.add(part.figures);
    report.compile_seconds = std::max(report.compile_seconds, part.compile_seconds);
    report.code_was_cached &= part.code_was_cached;
  }
  return report;
}

}  // namespace

ExecutionFigures run_query(Database::State& database, const BoundQuery& query, JitTier tier, ResultSink& sink,
                           Watchdog::Watch& watch, QueryReport& report) {
  Stopwatch stopwatch;
  Resources& resources = database.engine->resources;
  CountingSink counting(sink);
  ExecutionSetup setup{query.program,          *query.store,        nullptr,         &counting, database.placement(),
                       environment_for(query), resources.workforce, resources.memory};
  job::RunReport ran =
      (database.engine->master ? run_on_workers : run_embedded)(database, query, std::move(setup), tier, watch);
  sink.end();
  database.indexes.note_searched(query.compiled->plan, ran.figures.searched_terms());
  report.compile = ran.compile_seconds;
  report.run += std::max(0.0, stopwatch.lap() - ran.compile_seconds);
  report.rows = counting.rows();
  report.code_was_cached = ran.code_was_cached;
  report.peak_memory = ran.figures.peak_memory;
  report.bytes_shipped = ran.figures.bytes_shipped();
  return std::move(ran.figures);
}

}  // namespace asterism
