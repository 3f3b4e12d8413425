#include "runtime/collectors/search_index.h"

#include <algorithm>

namespace asterism {

SearchIndex::SearchIndex(const CollectorContext& context, const collect::Search& spec)
    : Gathering(context),
      spec_(spec),
      search_(context.store, spec.in_replica ? replica_shard : ShardId{context.shard}, spec.automaton, spec.scope,
              context.memory, context.stop, spec.only_edges ? PathSearch::Goal::edges : PathSearch::Goal::index),
      received_(context.store.shard_count()) {}

const void* SearchIndex::view() const {
  return spec_.only_edges ? static_cast<const void*>(&search_.graph()) : &search_.view();
}

uint64_t SearchIndex::searched_terms() const {
  return spec_.only_edges ? 0 : search_.view().member_offsets[search_.view().component_count];
}

std::optional<PathEnd> SearchIndex::end_of(const Value* row, uint32_t word) const {
  if (!is_stored(row[word]) || (spec_.graph && !is_stored(row[*spec_.graph]))) return std::nullopt;
  return PathEnd{spec_.graph ? static_cast<TermId>(row[*spec_.graph]) : TermId::none, static_cast<TermId>(row[word])};
}

void SearchIndex::finish() {
  std::vector<PathEnd> sources;
  context().memory.grow(row_count() * sizeof(PathEnd));
  sources.reserve(row_count());
  for_each_row([&](const Value* row) {
    if (const auto source = end_of(row, spec_.source)) sources.push_back(*source);
  });
  auto messages = search_.start(std::move(sources));
  context().memory.shrink(row_count() * sizeof(PathEnd));
  proceed(std::move(messages));
}

std::optional<std::vector<std::string>> SearchIndex::claim_round() {
  if (!awaits_round_ || std::ranges::any_of(received_, &std::deque<std::string>::empty)) return std::nullopt;
  awaits_round_ = false;
  std::vector<std::string> round;
  round.reserve(received_.size());
  for (std::deque<std::string>& queue : received_) {
    round.push_back(std::move(queue.front()));
    queue.pop_front();
  }
  return round;
}

void SearchIndex::add_message(uint32_t shard, std::string message) {
  std::unique_lock lock(rounds_);
  received_[shard].push_back(std::move(message));
  auto round = claim_round();
  lock.unlock();
  if (round) proceed(search_.advance(std::move(*round)));
}

void SearchIndex::proceed(std::optional<std::vector<std::string>> messages) {
  while (messages) {
    context().output.send_round(std::move(*messages));
    std::unique_lock lock(rounds_);
    awaits_round_ = true;
    auto round = claim_round();
    lock.unlock();
    if (!round) return;
    messages = search_.advance(std::move(*round));
  }
  emit_sources();
}

void SearchIndex::fill_in_components() {
  for_each_row([&](Value* row) {
    const auto source = end_of(row, spec_.source);
    row[spec_.source_component] = source ? search_.source_component(*source) : no_component;
    if (!spec_.target) return;
    const auto target = end_of(row, *spec_.target);
    row[spec_.target_component] = target ? search_.target_component(*target) : no_component;
  });
}

void SearchIndex::emit_sources() {
  if (!spec_.only_edges) fill_in_components();
  for (Batch& batch : take_batches()) context().output.emit(std::move(batch));
  context().output.complete();
}

}  // namespace asterism
