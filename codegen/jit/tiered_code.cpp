#include "codegen/jit/tiered_code.h"

#include <algorithm>

#include "frontend/error.h"

namespace asterism::codegen {
namespace {

// Optimizing takes about this long, and saves about this share of a pipeline's time.
constexpr double optimizing_base_seconds = 3e-3;
constexpr double optimizing_seconds_per_instruction = 25e-6;
constexpr double optimizing_gain = 0.5;
/// Optimizing takes more than linear time, and nothing can interrupt it.
constexpr uint64_t most_optimized_instructions = 2500;
/// From here on, the pipeline of a repeated query is worth optimizing.
constexpr double repeated_seconds = 50e-6;

bool is_too_long(const Pipeline& pipeline) { return pipeline.instructions > most_optimized_instructions; }

/// LLVM cannot be interrupted, so it gets a large module in pieces of some 100 ms.
PipelineRange next_piece(const std::vector<Pipeline>& pipelines, uint32_t begin, Effort effort) {
  const uint64_t enough = effort == Effort::fast ? 30000 : 2000;
  uint32_t end = begin;
  for (uint64_t size = 0; end < pipelines.size() && size < enough; ++end) size += pipelines[end].instructions;
  return {begin, end};
}

}  // namespace

TieredCode::TieredCode(std::string bitcode, const std::vector<Pipeline>& pipelines, Tiering tiering, Linker linker,
                       ThreadPool& pool, std::mutex& unhurried_turn, const StopSignal& stop)
    : bitcode_(std::move(bitcode)),
      tiering_(tiering),
      linker_(std::move(linker)),
      pool_(pool),
      unhurried_turn_(unhurried_turn),
      pipelines_(pipelines.size()) {
  const Effort effort =
      tiering == Tiering::optimized && std::ranges::none_of(pipelines, is_too_long) ? Effort::optimized : Effort::fast;
  for (PipelineRange piece; piece.end < pipelines.size();) {
    stop.check();
    piece = next_piece(pipelines, piece.end, effort);
    const LinkedCode& code = linked_.emplace_back(linker_.link(compile_object(bitcode_, effort, piece), piece));
    for (uint32_t i = piece.begin; i < piece.end; ++i) pipelines_[i].function = code.functions[i - piece.begin];
  }
  for (size_t pipeline = 0; pipeline < pipelines.size(); ++pipeline) {
    pipelines_[pipeline].optimized = effort == Effort::optimized;
    pipelines_[pipeline].claimed = tiering != Tiering::automatic || is_too_long(pipelines[pipeline]);
    pipelines_[pipeline].optimizing_seconds =
        optimizing_base_seconds +
        optimizing_seconds_per_instruction * static_cast<double>(pipelines[pipeline].instructions);
  }
}

void TieredCode::note_progress(uint32_t pipeline, double spent, double remaining) {
  Slot& slot = pipelines_[pipeline];
  if (slot.claimed.load(std::memory_order_relaxed)) return;
  const double so_far = slot.spent += spent;
  // The first morsels pay for page faults, and so say little about the rest.
  const bool is_long = so_far > slot.optimizing_seconds / 8 && remaining * optimizing_gain > slot.optimizing_seconds;
  const bool is_repeated = uses_ > 1 && so_far > repeated_seconds;
  const bool is_urgent = is_long || so_far * optimizing_gain > slot.optimizing_seconds;
  if (!(is_urgent || is_repeated) || slot.claimed.exchange(true)) return;
  pool_.run([self = shared_from_this(), pipeline, is_urgent] {
    std::unique_lock turn(self->unhurried_turn_, std::defer_lock);
    if (!is_urgent) turn.lock();
    self->optimize(pipeline);
  });
}

void TieredCode::optimize(uint32_t pipeline) {
  try {
    const PipelineRange only{pipeline, pipeline + 1};
    LinkedCode code = linker_.link(compile_object(bitcode_, Effort::optimized, only), only);
    const std::lock_guard lock(mutex_);
    pipelines_[pipeline].function = linked_.emplace_back(std::move(code)).functions.front();
    pipelines_[pipeline].optimized = true;
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the fast code gives the same answer
  }
}

}  // namespace asterism::codegen
