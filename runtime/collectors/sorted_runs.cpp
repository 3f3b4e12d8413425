#include "runtime/collectors/sorted_runs.h"

#include <algorithm>

#include "runtime/collectors/partitions.h"

namespace asterism {
namespace {

/// Larger blocks are read faster, and smaller ones let more runs be merged at once.
size_t words_of_sorted_block(const MemoryLease& memory) {
  return std::clamp<uint64_t>(memory.budget().limit() / 2048 / sizeof(Value), 512, 16 * batch_words);
}

}  // namespace

SortedRuns::SortedRuns(const CollectorContext& context, const collect::Sort& spec)
    : context_(context),
      spec_(spec),
      block_rows_(std::max<size_t>(1, words_of_sorted_block(context.memory) / context.channel.width)) {}

void SortedRuns::append(Run& run, const RowOrder& order, size_t count) const {
  const size_t first_block = run.size();
  run.resize(first_block + (count + block_rows_ - 1) / block_rows_);
  context_.parallel_loop()(run.size() - first_block, [&](size_t index) {
    const size_t rows = std::min(block_rows_, count - index * block_rows_);
    Batch batch{Buffer(rows * width(), context_.memory), rows};
    order.copy_rows(index * block_rows_, batch);
    const std::span<const Value> words(batch.words.data(), batch.words.size());
    run[first_block + index] = {write_block(words, context_.memory), {words.data(), words.data() + width()}};
  });
}

void SortedRuns::add(const RowOrder& order) {
  Run run;
  append(run, order, std::min<uint64_t>(order.size(), most_rows()));
  runs_.push_back(std::move(run));
}

size_t SortedRuns::blocks_per_step() const {
  const MemoryLease& memory = context_.memory;
  const uint64_t bytes = std::max(memory.room_below(FillMark::working) / 4 * 3, memory.least_share());
  const size_t row_bytes = width() * sizeof(Value) + RowOrder::bytes_per_row(spec_.columns.size());
  return std::max<size_t>(4, bytes / (block_rows_ * row_bytes));
}

std::vector<SortedRuns::Block> SortedRuns::take_blocks(size_t runs) {
  std::vector<Block> blocks;
  for (; runs != 0; --runs, runs_.pop_front()) std::ranges::move(runs_.front(), std::back_inserter(blocks));
  std::ranges::sort(blocks, [&](const Block& left, const Block& right) {
    return row_precedes(left.first_row.data(), right.first_row.data(), spec_.columns, context_.terms);
  });
  return blocks;
}

void SortedRuns::merge(size_t runs, size_t step_blocks, const Take& take) {
  std::vector<Block> blocks = take_blocks(runs);
  uint64_t wanted = most_rows();
  Batch waiting;  // Rows that were read, but that rows of unread blocks may precede.
  for (size_t next = 0; next < blocks.size() && wanted != 0;) {
    const size_t waiting_blocks = std::min(waiting.rows / block_rows_, step_blocks / 2);
    std::vector<Batch> batches(std::min(step_blocks - waiting_blocks, blocks.size() - next));
    context_.parallel_loop()(batches.size(), [&](size_t index) {
      const SpillBlock block = *std::exchange(blocks[next + index].rows, std::nullopt);
      const size_t words = block.size() / sizeof(Value);
      batches[index] = {read_words(block, 0, words, context_.memory), words / width()};
    });
    next += batches.size();
    batches.push_back(std::move(waiting));
    const RowOrder order(batches, spec_.columns, context_);
    const size_t settled = next < blocks.size() ? order.rows_up_to(blocks[next].first_row.data()) : order.size();
    const size_t count = std::min<uint64_t>(settled, wanted);
    if (!take(order, count)) return;
    wanted -= count;
    waiting = {Buffer((order.size() - settled) * width(), context_.memory), order.size() - settled};
    order.copy_rows(settled, waiting);
  }
}

void SortedRuns::emit() {
  const size_t step_blocks = blocks_per_step();
  // With more runs than this, a step would mostly sort the rows that wait.
  const size_t most_runs = step_blocks / 2;
  while (runs_.size() > most_runs) {
    Run longer;
    merge(std::min(most_runs, runs_.size() - most_runs + 1), step_blocks, [&](const RowOrder& order, size_t count) {
      append(longer, order, count);
      return true;
    });
    runs_.push_back(std::move(longer));
  }
  merge(runs_.size(), step_blocks, &RowOrder::emit);
}

}  // namespace asterism
