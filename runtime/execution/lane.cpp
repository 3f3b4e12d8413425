#include "runtime/execution/lane.h"

namespace asterism {
namespace {

uint64_t address_of(const void* pointer) { return reinterpret_cast<uint64_t>(pointer); }

}  // namespace

/// Gives each binding its word.
struct Lane::Binder {
  Lane& lane;
  Stage& stage = lane.stage_;
  QueryContext& query = stage.query();

  const Shard& shard() const { return query.store.shard(static_cast<ShardId>(stage.shard())); }

  RunsName name_of(const bind::Index& index) const {
    return {ShardId{stage.shard()}, index.permutation, index.property, index.copy};
  }

  uint64_t operator()(const bind::Constant& binding) const { return query.constants[binding.index]; }
  uint64_t operator()(const bind::Word& binding) const { return binding.bits; }
  uint64_t operator()(const bind::Constants& binding) const {
    return address_of(query.constants.data() + binding.first);
  }
  uint64_t operator()(const bind::Index& binding) const {
    return address_of(&lane.runs_.emplace_back(
        query.store.runs(ShardId{stage.shard()}, binding.permutation, binding.property, binding.copy)));
  }
  uint64_t operator()(const bind::Layers& binding) const {
    return address_of(&query.store.changes()->layers(name_of(binding.index)));
  }
  uint64_t operator()(const bind::Pieces& binding) const {
    return address_of(&query.store.changes()->pieces(name_of(binding.index)));
  }
  uint64_t operator()(bind::Nodes binding) const { return address_of(query.store.node_bits(binding.graph)); }
  uint64_t operator()(const bind::Properties& binding) const {
    return address_of(&shard().property_runs(binding.permutation));
  }
  uint64_t operator()(bind::Dictionary /*binding*/) const { return address_of(&query.store.dictionary().view()); }
  uint64_t operator()(bind::ShardNumber /*binding*/) const { return stage.shard(); }
  uint64_t operator()(bind::Halt /*binding*/) const { return address_of(&stage.halted()); }
  uint64_t operator()(bind::Output /*binding*/) const {
    return lane.rows_ ? address_of(lane.rows_->slots()) : address_of(static_cast<GroupSlots*>(lane.groups_.get()));
  }
  uint64_t operator()(const bind::Table& binding) const { return address_of(stage.view_of(binding.channel)); }
  uint64_t operator()(const bind::Walk& binding) const {
    const auto& stored = binding.index;
    const PropertyIndex index =
        stored ? query.store.reachability(ShardId{stage.shard()}, stored->property, stored->graph, stored->direction)
               : PropertyIndex{*static_cast<const ReachView*>(stage.view_of(*stage.pipeline().input))};
    return address_of(static_cast<WalkView*>(&lane.walks_.emplace_back(index, stage.output().memory(), query.stop)));
  }
  uint64_t operator()(const bind::Ends& binding) const {
    const void* fetched = binding.after_rounds ? stage.view_of(*stage.pipeline().input) : nullptr;
    return address_of(static_cast<EndsView*>(
        &lane.searches_.emplace_back(query.store, ShardId{stage.shard()}, binding,
                                     static_cast<const traversal::ProductGraph*>(fetched), query.budget, query.stop)));
  }
  uint64_t operator()(const bind::Paths& binding) const {
    const auto* edges = static_cast<const paths::EdgeList*>(binding.edges ? stage.view_of(*binding.edges) : nullptr);
    return address_of(static_cast<PathsView*>(&lane.shortest_paths_.emplace_back(
        binding.spec, query.store, ShardId{stage.shard()}, edges, query.terms, query.budget, query.stop)));
  }
  uint64_t operator()(const bind::Call& binding) const {
    CallSite& site = lane.calls_.emplace_back(binding.function, query.terms, query.environment, query.budget,
                                              &query.stop, &query.notices);
    site.take_hints(binding.hints);
    return address_of(&site);
  }
  uint64_t operator()(bind::Memo /*binding*/) const {
    return address_of(static_cast<MemoSlots*>(&lane.memos_.emplace_back(query.terms, query.budget)));
  }
  uint64_t operator()(bind::Tally /*binding*/) const {
    return address_of(static_cast<TallySlots*>(&lane.tallies_.emplace_back(query.budget)));
  }
  uint64_t operator()(bind::AnnotationCodes /*binding*/) const {
    return address_of(query.store.dictionary().literals().annotation_codes());
  }
  uint64_t operator()(bind::Terms /*binding*/) const { return address_of(&query.terms); }
  uint64_t operator()(bind::Seen /*binding*/) const { return address_of(stage.output().seen_bits(stage.shard())); }
  uint64_t operator()(const bind::Counter& binding) const {
    return address_of(&lane.counters_.emplace_back(binding.index, 0).second);
  }
};

Lane::Lane(Stage& stage) : stage_(stage) {
  QueryContext& query = stage.query();
  Shuffle& output = stage.output();
  if (const auto* groups = std::get_if<collect::Groups>(&output.channel().collection)) {
    const GroupTable::Overflow overflow{std::bind_front(&Shuffle::shed_groups, &output, stage.shard())};
    groups_ = std::make_unique<GroupTable>(*groups, query.terms, output.memory(), query.stop, overflow);
  } else {
    rows_.emplace(query, output, stage.shard());
  }
  frame_.reserve(stage.pipeline().bindings.size());
  for (const Binding& binding : stage.pipeline().bindings) frame_.push_back(std::visit(Binder{*this}, binding));
}

Lane::~Lane() = default;

uint64_t Lane::enter(PipelineFunction function, const Batch* input, uint64_t begin, uint64_t end) {
  if (setjmp(escape_) != 0) return 0;
  if (input == nullptr) return function(frame_.data(), nullptr, nullptr, begin, end);
  return function(frame_.data(), input->words.data(), input->sets.data(), begin, end);
}

Lane::Outcome Lane::run(PipelineFunction function, const Batch* input, uint64_t begin, uint64_t end) {
  using Seconds = std::chrono::duration<double>;
  flushing_ = {};
  input_ = input;
  // A sink may run a query of its own.
  Lane* const outer = std::exchange(running, this);
  const Clock::time_point start = Clock::now();
  const uint64_t source_rows = enter(function, input, begin, end);
  const Clock::duration time = Clock::now() - start;
  running = outer;
  for (auto& [index, count] : counters_) stage_.query().counters[index] += std::exchange(count, 0);
  if (failure_) std::rethrow_exception(failure_);
  if (rows_ && stage_.halted() == 0) rows_->pause();
  return {source_rows, Seconds(time).count(), Seconds(time - flushing_).count()};
}

void Lane::flush(OutputSlot& slot) {
  const Clock::time_point start = Clock::now();
  rows_->flush(slot);
  flushing_ += Clock::now() - start;
}

void Lane::finish() { rows_ ? rows_->finish() : stage_.output().route_groups(stage_.shard(), std::move(groups_)); }

}  // namespace asterism
