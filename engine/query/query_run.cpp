#include "engine/query/query_run.h"

#include <random>

#include "engine/host/stopwatch.h"
#include "engine/job/rank_meter.h"
#include "frontend/remote/allowed_iris.h"

namespace asterism {
namespace {

class CountingSink final : public ForwardingSink {
 public:
  explicit CountingSink(ResultSink& sink) : sink_(sink) {}

  void begin(const ResultHeader& header) override { sink_.begin(header); }
  void add(const RowBlock& block) override {
    rows_ += block.rows;
    sink_.add(block);
  }
  void add_encoded(std::string_view piece, uint64_t rows) override {
    rows_ += rows;
    ForwardingSink::add_encoded(piece, rows);
  }
  uint64_t rows() const { return rows_; }

 private:
  ResultSink& target() const override { return sink_; }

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

/// The refusal should not depend on whether a row reaches the service, nor come after a part of the result.
void refuse_forbidden_services(const Program& program) {
  for (const Channel& channel : program.channels) {
    const auto* service = std::get_if<collect::Service>(&channel.collection);
    if (service == nullptr || service->silent || service->endpoint_word) continue;
    if (!remote::is_allowed(service->endpoint, service->allowed))
      throw remote::refusal_of("SERVICE", service->endpoint);
  }
}

void run_watched(Execution& execution, Watchdog::Watch& watch) {
  watch.during([&] { execution.run(); }, [&](std::exception_ptr error) { execution.end(std::move(error)); });
}

QueryFigures run_embedded(const Version& version, const BoundQuery& query, ExecutionSetup setup, JitTier tier,
                          Watchdog::Watch& watch, QueryReport& report) {
  Stopwatch stopwatch;
  const auto compiled = version.engine().resources.code.get(query.compiled->generated.bitcode, setup.program.pipelines,
                                                            tiering_of(tier), watch.stop());
  report.compile = stopwatch.lap();
  report.code_was_cached = compiled.was_cached;
  setup.code = compiled.code.get();
  setup.sink->begin(query.header);
  Execution execution(std::move(setup));
  run_watched(execution, watch);
  return {execution.figures()};
}

QueryFigures run_on_workers(const Version& version, const BoundQuery& query, ExecutionSetup setup, JitTier tier,
                            Watchdog::Watch& watch, QueryReport& report) {
  job::Master& master = *version.engine().master;
  job::RankMeter meter;
  setup.sink->begin(query.header);
  job::RunRequest order{version.number(), numbers_of_kept_indexes(*query.store),
                        setup.program,    query.compiled->generated.bitcode,
                        tiering_of(tier), setup.environment};
  // Rows in order come from one thread, while the master can share their encoding among all of its own.
  if (!query.compiled->plan.root->sorted) order.encoding = setup.sink->encoding();
  job::Master::Request request(master, job::Kind::run, to_bytes(order), setup.placement.hosts());
  setup.send = [&](uint32_t rank, std::string message) {
    meter.count_sent(message.size());
    job::post(master.transport(), rank, {job::Kind::run_data, request.number()}, std::move(message));
  };
  Execution execution(std::move(setup));
  const auto receive = [&](uint32_t from, job::Kind /*kind*/, std::string message) {
    meter.count_received(message.size());
    execution.receive(from, std::move(message));
  };
  request.listening(
      {receive, [&](uint32_t /*from*/, const Error& error) { execution.end(std::make_exception_ptr(error)); }},
      [&] { run_watched(execution, watch); });

  // A worker that fails from here on was working for rows that nobody needs.
  if (order.program.may_end_early || !request.linger()) request.stop();
  QueryFigures figures{execution.figures()};
  report.code_was_cached = true;
  for (const std::string& answer : request.wait()) {
    auto part = from_bytes<job::RunReport>(answer);
    figures.total.add(figures.workers.emplace_back(std::move(part.figures)));
    report.compile = std::max(report.compile, part.compile_seconds);
    report.code_was_cached &= part.code_was_cached;
    report.ranks.push_back(part.rank);
  }
  report.ranks.insert(report.ranks.begin(), meter.report());
  return figures;
}

}  // namespace

void compile_ahead(const Version& version, const BoundQuery& query, JitTier tier, const StopSignal& stop) {
  version.engine().resources.code.get(query.compiled->generated.bitcode, query.program.pipelines, tiering_of(tier),
                                      stop);
}

QueryFigures run_query(const Version& version, const BoundQuery& query, const QueryOptions& options, ResultSink& sink,
                       Watchdog::Watch& watch, QueryReport& report) {
  refuse_forbidden_services(query.program);
  Stopwatch stopwatch;
  Resources& resources = version.engine().resources;
  CountingSink counting(sink);
  ExecutionSetup setup{query.program,          *query.store,        nullptr,         &counting, version.placement(),
                       environment_for(query), resources.workforce, resources.memory};
  QueryFigures figures = (version.engine().master ? run_on_workers : run_embedded)(version, query, std::move(setup),
                                                                                   options.jit, watch, report);
  if (options.on_warning) std::ranges::for_each(figures.total.warnings, options.on_warning);
  sink.end();
  version.edition().indexes.note_searched(query.compiled->plan, figures.total.searched_terms());
  report.run += std::max(0.0, stopwatch.lap() - report.compile);
  report.rows = counting.rows();
  report.peak_memory = figures.total.peak_memory;
  report.bytes_spilled = figures.total.bytes_spilled;
  report.bytes_shipped = figures.total.bytes_shipped();
  for (const ExecutionFigures::Channel& channel : figures.total.channels) report.rounds += channel.rounds;
  return figures;
}

}  // namespace asterism
