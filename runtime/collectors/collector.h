#pragma once

#include <memory>
#include <string>

#include "frontend/parallel_loop.h"
#include "frontend/results/row_encoder.h"
#include "frontend/stop_signal.h"
#include "index/store/store.h"
#include "runtime/program/program.h"
#include "runtime/rows/batch.h"
#include "runtime/scheduling/crew.h"
#include "runtime/values/term_table.h"

namespace asterism {

class GroupTable;

/// Where a collector's results go.
class CollectorOutput {
 public:
  virtual ~CollectorOutput() = default;
  virtual void emit(Batch batch) = 0;
  /// Waits while the readers are far behind, and returns whether they want more rows. Not inside a parallel loop.
  virtual bool await_readers() = 0;
  /// Nothing more will be emitted, and the view is ready. Rows that still arrive may be dropped.
  virtual void complete() = 0;
  /// Sends each shard's collector of this channel its message.
  virtual void send_round(std::vector<std::string> messages) = 0;
  /// Lets another thread have the core while this one waits for the network. `wait` returns once the query stops.
  virtual void wait_aside(const std::function<void()>& wait) = 0;
  /// The query's caller hears of it when the query has run.
  virtual void warn(std::string warning) = 0;
};

/// The batches that one collector may be ahead of its readers.
uint32_t most_unread_batches(const MemoryLease& memory, const Store& store);

/// All of it outlives the collector.
struct CollectorContext {
  const Channel& channel;
  uint32_t shard;
  const Store& store;
  TermTable& terms;
  MemoryLease& memory;
  const StopSignal& stop;
  Workforce& workforce;
  CollectorOutput& output;

  /// On the rank's threads, until the query stops.
  ParallelLoop parallel_loop() const;
  /// How many batches a collector makes between two waits for its readers.
  size_t batches_at_once() const { return std::min<size_t>(128, most_unread_batches(memory, store)); }
};

/// Takes one channel's rows on one shard. Only `finish` is called by one thread alone, and never beside `add`.
class Collector {
 public:
  explicit Collector(const CollectorContext& context) : context_(context) {}
  virtual ~Collector() = default;

  virtual void add(Batch batch) { context_.output.emit(std::move(batch)); }
  /// If it returns true, it has used up the rows, and their memory is free for the next.
  virtual bool read(const Batch& /*batch*/) { return false; }
  /// One thread's partial groups.
  virtual void add_groups(std::unique_ptr<GroupTable> groups);
  /// One thread's partial groups, for which it has no room.
  virtual void spill_groups(const GroupTable& groups);
  /// Partial groups from another shard, or a round's message.
  virtual void add_message(uint32_t shard, std::string message);
  /// Rows of the result that a worker has encoded.
  virtual void add_text(std::string_view piece, uint64_t rows);
  /// All rows have arrived.
  virtual void finish() { context_.output.complete(); }
  /// What generated code reads, once it is complete.
  virtual const void* view() const { return nullptr; }
  /// Those that a path search has reached, once it is complete.
  virtual uint64_t searched_terms() const { return 0; }

 protected:
  const CollectorContext& context() const { return context_; }
  size_t width() const { return context_.channel.width; }

 private:
  CollectorContext context_;
};

/// `sink` is for the result's channel.
std::unique_ptr<Collector> make_collector(const CollectorContext& context, EncodedRowSink* sink);

}  // namespace asterism
