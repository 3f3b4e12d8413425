#include "runtime/execution/execution.h"

#include <malloc.h>

#include <algorithm>
#include <deque>

#include "runtime/execution/shuffle.h"
#include "runtime/execution/stage.h"

namespace asterism {
namespace {

constexpr std::string_view unordered_date_warning =
    "a date without a zone was compared with a dateTime outside UTC, which is an error; give the date a zone, "
    "as in \"2020-01-01Z\"^^xsd:date, or cast it with xsd:dateTime";

}  // namespace

void ExecutionFigures::add(const ExecutionFigures& other) {
  for (size_t i = 0; i < std::min(pipelines.size(), other.pipelines.size()); ++i) {
    pipelines[i].seconds += other.pipelines[i].seconds;
    pipelines[i].optimized |= other.pipelines[i].optimized;
  }
  for (size_t i = 0; i < std::min(channels.size(), other.channels.size()); ++i) {
    channels[i].bytes_shipped += other.channels[i].bytes_shipped;
    channels[i].searched_terms += other.channels[i].searched_terms;
    channels[i].rounds = std::max(channels[i].rounds, other.channels[i].rounds);
  }
  for (size_t i = 0; i < std::min(counters.size(), other.counters.size()); ++i) counters[i] += other.counters[i];
  peak_memory = std::max(peak_memory, other.peak_memory);
  bytes_spilled += other.bytes_spilled;
  for (const std::string& warning : other.warnings) {
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }
}

uint64_t ExecutionFigures::bytes_shipped() const {
  uint64_t bytes = 0;
  for (const Channel& channel : channels) bytes += channel.bytes_shipped;
  return bytes;
}

uint64_t ExecutionFigures::searched_terms() const {
  uint64_t terms = 0;
  for (const Channel& channel : channels) terms += channel.searched_terms;
  return terms;
}

struct Execution::State {
  explicit State(ExecutionSetup setup) : query(std::move(setup)) {}
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    // A batch gives its credit back to its shuffle, so the batches go first.
    query.stop.raise();
    stages.clear();
    for (Shuffle& shuffle : shuffles) shuffle.clear();
  }

  QueryContext query;
  std::deque<MemoryLease> leases;
  std::deque<Shuffle> shuffles;
  std::deque<Stage> stages;  ///< By pipeline, then by shard.
};

Execution::Execution(ExecutionSetup setup) : state_(std::make_unique<State>(std::move(setup))) {
  State& state = *state_;
  QueryContext& query = state.query;
  const Program& program = query.program;
  std::vector<size_t> last_writer(program.channels.size());
  for (size_t i = 0; i < program.pipelines.size(); ++i) last_writer[program.pipelines[i].output] = i;
  for (ChannelIndex i = 0; i < program.channels.size(); ++i) {
    state.shuffles.emplace_back(query, i, last_writer[i],
                                state.leases.emplace_back(query.budget, program.channels[i].name));
  }
  for (uint32_t pipeline = 0; pipeline < program.pipelines.size(); ++pipeline) {
    for (uint32_t shard = 0; shard < query.placement.shards; ++shard) {
      if (query.placement.is_here(shard))
        query.crew.offer(state.stages.emplace_back(query, pipeline, shard, state.shuffles));
    }
  }
  query.crew.poll = query.poll;
  query.crew.on_end = [&state] {
    state.query.stop.raise();
    for (Stage& stage : state.stages) stage.halt();
    for (Shuffle& shuffle : state.shuffles) shuffle.lift_windows();
  };
  for (Shuffle& shuffle : state.shuffles) shuffle.open();
}

Execution::~Execution() {
  // Each thread's heap would keep what a large query freed, and a server has many threads.
  const bool was_large = state_->query.budget.peak() > uint64_t{128} << 20;
  state_.reset();
  if (was_large) malloc_trim(0);
}

void Execution::run() { state_->query.crew.work(); }

void Execution::receive(uint32_t rank, std::string message) {
  try {
    if (!state_->query.stop.raised()) Shuffle::dispatch(state_->shuffles, rank, std::move(message));
  } catch (...) {
    end(std::current_exception());
  }
}

void Execution::end(std::exception_ptr error) { state_->query.crew.end(std::move(error)); }

ExecutionFigures Execution::figures() const {
  const QueryContext& query = state_->query;
  ExecutionFigures figures{std::vector<ExecutionFigures::Pipeline>(query.program.pipelines.size())};
  const size_t shards = state_->stages.size() / figures.pipelines.size();
  for (size_t i = 0; i < state_->stages.size(); ++i) {
    figures.pipelines[i / shards].seconds += state_->stages[i].seconds();
    figures.pipelines[i / shards].optimized = query.code->is_optimized(i / shards);
  }
  for (const Shuffle& shuffle : state_->shuffles) figures.channels.push_back(shuffle.figures());
  figures.counters.assign(query.counters.begin(), query.counters.end());
  figures.peak_memory = query.budget.peak();
  figures.bytes_spilled = query.budget.spilled();
  figures.warnings = query.warnings;
  if (query.notices.met_unordered_date) figures.warnings.emplace_back(unordered_date_warning);
  return figures;
}

}  // namespace asterism
