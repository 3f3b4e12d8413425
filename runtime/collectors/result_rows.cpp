#include "runtime/collectors/result_rows.h"

namespace asterism {
namespace {

constexpr size_t batches_per_thread = 8;
/// The rows of a slow query are not held back for more of them.
constexpr std::chrono::milliseconds longest_joining(20);

}  // namespace

bool ResultRows::read(const Batch& batch) {
  const unsigned threads = context().workforce.threads;
  const size_t most_rows = batch_rows(width());
  if (batch.passing) {
    // Its terms are gone after this call, so it cannot wait in a block.
    if (block_.rows != 0) pass_block();
    sink_.add({batch.words.data(), batch.rows, width(), &batch.resolver(context().terms)});
    return true;
  }
  if (context().channel.ordered && threads > 1 && block_.words.size() == 0 && batch.rows >= most_rows) {
    block_.words = Buffer(batches_per_thread * std::min(threads, 16U) * most_rows * width(), context().memory);
  }
  if (block_.words.size() == 0) {
    sink_.add({batch.words.data(), batch.rows, width(), &context().terms});
    return true;
  }
  std::copy_n(batch.words.data(), batch.rows * width(), &block_.words[block_.rows * width()]);
  block_.rows += batch.rows;
  const bool is_full = (block_.rows + most_rows) * width() > block_.words.size();
  if (is_full || Clock::now() - last_pass_ > longest_joining) pass_block();
  return true;
}

void ResultRows::pass_block() {
  const ParallelLoop in_parallel = context().parallel_loop();
  sink_.add({block_.words.data(), std::exchange(block_.rows, 0), width(), &context().terms, &in_parallel});
  last_pass_ = Clock::now();
}

void ResultRows::finish() {
  if (block_.rows != 0) pass_block();
  Collector::finish();
}

}  // namespace asterism
