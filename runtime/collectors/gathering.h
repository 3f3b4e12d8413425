#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "runtime/collectors/collector.h"

namespace asterism {

template <class Visit>
void for_each_row_of(std::span<const Batch> batches, const CollectorContext& context, Visit visit) {
  const size_t width = context.channel.width;
  for (const Batch& batch : batches) {
    context.stop.check();
    Value* const end = batch.words.data() + batch.rows * width;
    for (Value* row = batch.words.data(); row != end; row += width) visit(row);
  }
}

/// A collector that needs all its rows before it can do anything. Where memory is short, they wait on disk.
class Gathering : public Collector {
 public:
  using Collector::Collector;

  void add(Batch batch) override {
    batch.credit.reset();
    batch.words.put_aside(batch.rows * width());
    const std::lock_guard lock(mutex_);
    row_count_ += batch.rows;
    batches_.push_back(std::move(batch));
  }

 protected:
  size_t row_count() const { return row_count_; }
  std::vector<Batch> take_batches() {
    row_count_ = 0;
    return std::exchange(batches_, {});
  }

  template <class Visit>
  void for_each_row(Visit visit) const {
    for_each_row_of(batches_, context(), visit);
  }

 private:
  std::mutex mutex_;
  std::vector<Batch> batches_;
  size_t row_count_ = 0;
};

/// Emits `count` rows, each of which `fill` writes when given its number and its place.
template <class Fill>
void emit_rows(const CollectorContext& context, size_t count, Fill fill) {
  const size_t width = context.channel.width;
  for (size_t first = 0; first < count; first += batch_rows(width)) {
    context.stop.check();
    const size_t rows = std::min(count - first, batch_rows(width));
    Batch batch{Buffer(rows * width, context.memory), rows};
    for (size_t row = 0; row < rows; ++row) fill(first + row, &batch.words[row * width]);
    context.output.emit(std::move(batch));
  }
}

}  // namespace asterism
