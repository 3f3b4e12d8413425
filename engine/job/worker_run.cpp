#include "engine/job/worker_run.h"

#include "engine/host/stopwatch.h"

namespace asterism::job {

RunReport WorkerRun::run(const RunRequest& request, const Store& store, Placement placement, Resources& resources) {
  Stopwatch stopwatch;
  const auto compiled = resources.code.get(request.bitcode, request.program.pipelines, request.tiering, stop_);
  const double compile_seconds = stopwatch.lap();
  const std::unique_ptr<RowEncoder> encoder = request.encoding ? make_row_encoder(*request.encoding) : nullptr;
  Execution execution({request.program, store, compiled.code.get(), nullptr, placement, request.environment,
                       resources.workforce, resources.memory,
                       [this](uint32_t rank, std::string message) {
                         meter_.count_sent(message.size());
                         post(transport_, rank, {Kind::run_data, request_}, std::move(message));
                       },
                       std::bind_front(&Transport::poll_while, &transport_), encoder.get()});
  attach(&execution);
  try {
    execution.run();
  } catch (...) {
    attach(nullptr);
    throw;
  }
  attach(nullptr);
  return {execution.figures(), compile_seconds, compiled.was_cached, meter_.report()};
}

void WorkerRun::attach(Execution* execution) {
  const std::lock_guard lock(mutex_);
  execution_ = execution;
  if (execution == nullptr) return;
  for (auto& [from, message] : std::exchange(early_, {})) execution->receive(from, std::move(message));
  if (stop_.raised()) execution->end();
}

void WorkerRun::receive(uint32_t from, std::string message) {
  meter_.count_received(message.size());
  const std::lock_guard lock(mutex_);
  if (execution_ != nullptr) return execution_->receive(from, std::move(message));
  early_.emplace_back(from, std::move(message));
}

void WorkerRun::stop() {
  const std::lock_guard lock(mutex_);
  stop_.raise();
  if (execution_ != nullptr) execution_->end();
}

}  // namespace asterism::job
