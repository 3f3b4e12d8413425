#include "runtime/collectors/collector.h"

#include "frontend/overloaded.h"
#include "runtime/collectors/distinct_rows.h"
#include "runtime/collectors/group_merger.h"
#include "runtime/collectors/join_table.h"
#include "runtime/collectors/result_rows.h"
#include "runtime/collectors/search_index.h"
#include "runtime/collectors/service_join.h"
#include "runtime/collectors/sliced_rows.h"
#include "runtime/collectors/sorted_rows.h"
#include "runtime/collectors/sorted_table.h"
#include "runtime/paths/edge_list.h"

namespace asterism {
namespace {

class KeptRows final : public Collector {
 public:
  using Collector::Collector;

  void add(Batch batch) override {
    batch.credit.reset();
    batch.words.put_aside(batch.rows * width());
    context().output.emit(std::move(batch));
  }
};

class GatheredEdges final : public Gathering {
 public:
  explicit GatheredEdges(const CollectorContext& context) : Gathering(context), edges_(context.memory) {}

  void finish() override {
    edges_.reserve(row_count());
    for_each_row([&](const Value* row) { edges_.add({row[0], row[1], row[2], row[3]}); });
    take_batches();
    edges_.finish(context().stop);
    context().output.complete();
  }
  const void* view() const override { return &edges_; }

 private:
  paths::EdgeList edges_;
};

}  // namespace

uint32_t most_unread_batches(const MemoryLease& memory, const Store& store) {
  const uint64_t share = memory.budget().limit() / 32 / store.shard_count();
  return std::clamp<uint64_t>(share / (batch_words * sizeof(Value)), 2, UINT32_MAX);
}

ParallelLoop CollectorContext::parallel_loop() const {
  return [this](size_t count, const std::function<void(size_t)>& body) {
    workforce.pool.for_each(count, workforce.threads, [&](size_t index) {
      stop.check();
      body(index);
    });
  };
}

void Collector::add_groups(std::unique_ptr<GroupTable> /*groups*/) {  // NOLINT(performance-unnecessary-value-param)
  throw Error(ErrorKind::internal, "groups arrived at " + context_.channel.name);
}

void Collector::spill_groups(const GroupTable& /*groups*/) {
  throw Error(ErrorKind::internal, "groups arrived at " + context_.channel.name);
}

void Collector::add_message(uint32_t /*shard*/,
                            std::string /*message*/) {  // NOLINT(performance-unnecessary-value-param)
  throw Error(ErrorKind::internal, "a message arrived at " + context_.channel.name);
}

void Collector::add_text(std::string_view /*piece*/, uint64_t /*rows*/) {
  throw Error(ErrorKind::internal, "text arrived at " + context_.channel.name);
}

std::unique_ptr<Collector> make_collector(const CollectorContext& context, EncodedRowSink* sink) {
  using Made = std::unique_ptr<Collector>;
  return std::visit(
      Overloaded{
          [&](const collect::Stream&) -> Made { return std::make_unique<Collector>(context); },
          [&](const collect::Keep&) -> Made { return std::make_unique<KeptRows>(context); },
          [&](const collect::Distinct&) -> Made { return std::make_unique<DistinctRows>(context); },
          [&](const collect::Slice& slice) -> Made { return std::make_unique<SlicedRows>(context, slice); },
          [&](const collect::Table& table) -> Made { return std::make_unique<JoinTable>(context, table); },
          [&](const collect::SortedTable& table) -> Made { return std::make_unique<SortedTable>(context, table); },
          [&](const collect::Sort& sort) -> Made { return std::make_unique<SortedRows>(context, sort); },
          [&](const collect::Groups& groups) -> Made { return std::make_unique<GroupMerger>(context, groups); },
          [&](const collect::Search& search) -> Made { return std::make_unique<SearchIndex>(context, search); },
          [&](const collect::Edges&) -> Made { return std::make_unique<GatheredEdges>(context); },
          [&](const collect::Service& service) -> Made { return std::make_unique<ServiceJoin>(context, service); },
          [&](const collect::Result&) -> Made { return std::make_unique<ResultRows>(context, *sink); },
      },
      context.channel.collection);
}

}  // namespace asterism
