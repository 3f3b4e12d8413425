#include "runtime/collectors/distinct_rows.h"

#include "runtime/collectors/partitions.h"

namespace asterism {

void DistinctRows::pass_new(RowSet& seen, Batch batch) const {
  seen.keep_new(batch);
  if (batch.rows != 0) context().output.emit(std::move(batch));
}

void DistinctRows::for_each_batch(const std::vector<SpillBlock>& blocks,
                                  const std::function<void(Batch)>& visit) const {
  struct Piece {
    const SpillBlock* block;
    size_t first_word;
    size_t words;
  };
  std::vector<Piece> pieces;
  const size_t most_words = batch_rows(width()) * width();
  for (const SpillBlock& block : blocks) {
    const size_t words = block.size() / sizeof(Value);
    for (size_t first = 0; first < words; first += most_words)
      pieces.push_back({&block, first, std::min(most_words, words - first)});
  }
  const size_t at_once = context().batches_at_once();
  for (size_t first = 0; first < pieces.size() && context().output.await_readers(); first += at_once) {
    context().parallel_loop()(std::min(at_once, pieces.size() - first), [&](size_t index) {
      const Piece& piece = pieces[first + index];
      visit({read_words(*piece.block, piece.first_word, piece.words, context().memory), piece.words / width()});
    });
  }
}

void DistinctRows::sort_out(RowSet& seen) const {
  for (RowSet::Remainder& remainder : seen.take_remainders()) {
    RowSet part(context(), seen.level() + 1);
    part.add_passed(
        [&] { for_each_batch(std::exchange(remainder.passed, {}), [&](Batch batch) { part.keep_new(batch); }); });
    for_each_batch(std::exchange(remainder.held_back, {}), [&](Batch batch) { pass_new(part, std::move(batch)); });
    sort_out(part);
  }
}

void DistinctRows::finish() {
  sort_out(seen_);
  Collector::finish();
}

}  // namespace asterism
