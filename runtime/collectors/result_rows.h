#pragma once

#include <chrono>

#include "runtime/collectors/collector.h"

namespace asterism {

/// Passes the result to its sink. Rows in order come from one thread, so it joins them into blocks that the sink can
/// share among all.
class ResultRows final : public Collector {
 public:
  ResultRows(const CollectorContext& context, EncodedRowSink& sink) : Collector(context), sink_(sink) {}

  void add(Batch batch) override { read(batch); }
  bool read(const Batch& batch) override;
  void add_text(std::string_view piece, uint64_t rows) override { sink_.add_encoded(piece, rows); }
  void finish() override;

 private:
  using Clock = std::chrono::steady_clock;

  void pass_block();

  EncodedRowSink& sink_;
  Batch block_;
  Clock::time_point last_pass_ = Clock::now();
};

}  // namespace asterism
