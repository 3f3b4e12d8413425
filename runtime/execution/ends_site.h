#pragma once

#include "runtime/program/bindings.h"
#include "runtime/program/code_views.h"
#include "runtime/traversal/source_search.h"
#include "runtime/values/value.h"

namespace asterism {

/// One thread's searches for a path of bounded length. The last one's result is kept.
class EndsSite : public EndsView {
 public:
  /// `fetched` has the edges of other shards, if they are needed.
  EndsSite(const Store& store, ShardId shard, const bind::Ends& path, const traversal::ProductGraph* fetched,
           MemoryBudget& budget, const StopSignal& stop)
      : memory_(budget, "a path search"),
        graph_(store, path.in_replica ? replica_shard : shard, path.automaton, path.scope, memory_, stop),
        search_(graph_, traversal::SourceSearch::Use::again_and_again, memory_, stop) {
    if (fetched != nullptr) graph_.borrow_shared_edges(*fetched);
  }

  const Value* list(Value source) {
    if (!is_stored(source)) {
      found_count = graph_.accepts(0) ? 1 : 0;
      unstored_source_ = source;
      return &unstored_source_;
    }
    if (std::exchange(searched_source_, source) != source) search_.run(0, source);
    found_count = search_.ends().size();
    return search_.ends().data();
  }

  bool has(Value source, Value target) {
    if (!is_stored(source) || !is_stored(target)) return source == target && graph_.accepts(0);
    list(source);
    return search_.has_end(target);
  }

 private:
  MemoryLease memory_;
  traversal::ProductGraph graph_;
  traversal::SourceSearch search_;
  Value searched_source_ = unbound;
  Value unstored_source_ = unbound;
};

}  // namespace asterism
