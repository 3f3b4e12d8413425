#include "optimizer/facts/fact.h"

#include <algorithm>

#include "optimizer/facts/id_search.h"

namespace asterism {
namespace {

struct FactCheck {
  const Store& store;
  const Arguments& arguments;

  template <class Test>
  bool on_every_built_shard(const Test& test) const {
    for (uint32_t number = 0; number < store.shard_count(); ++number) {
      const auto shard = static_cast<ShardId>(number);
      if (!store.has_shard(shard) || !test(store.as_built().shard(shard))) return false;
    }
    return true;
  }

  /// As the store was built.
  bool has_no_object_in(TermId property, uint64_t begin, uint64_t end) const {
    return begin == end || on_every_built_shard([&](const Shard& shard) {
             const KeyDirectory objects = shard.runs(Permutation::pos, property).directory;
             return objects.keys.lower_bound(0, objects.key_count, begin) ==
                    objects.keys.lower_bound(0, objects.key_count, end);
           });
  }

  bool is_stored(const fact::Subject& constant) const {
    if (const auto* argument = std::get_if<uint32_t>(&constant)) return arguments[*argument].id != TermId::none;
    return store.dictionary().find(std::get<Term>(constant).view()).has_value();
  }

  template <class AboutIndex>
  std::optional<ReachFigures> figures(const AboutIndex& fact) const {
    if (store.has_changed(fact.property)) return std::nullopt;
    return store.statistics().reachability(fact.property, fact.graph);
  }

  bool operator()(const fact::IsStored& fact) const { return is_stored(fact.constant); }
  bool operator()(const fact::IsAbsent& fact) const { return !is_stored(fact.constant); }
  bool operator()(const fact::NamedGraphsAre& fact) const {
    return std::ranges::equal(store.named_graphs(), fact.graphs);
  }

  bool operator()(const fact::OneRowPerKey& fact) const {
    if (store.has_changed(fact.property)) return false;
    const TripleCounts counts = store.statistics().counts(fact.property);
    return (store.named_graphs().empty() || store.statistics().sole_graph(fact.property)) &&
           counts.triples == (fact.key == End::subject ? counts.subjects : counts.objects);
  }

  bool operator()(const fact::InOneGraph& fact) const {
    return store.statistics().sole_graph(fact.property) == fact.graph;
  }

  bool operator()(const fact::RunsHaveShape& fact) const {
    return store.has_changed(fact.property) == fact.has_changed &&
           shape_of_runs(store, fact.permutation, fact.property, fact.copy) == fact.shape;
  }

  bool operator()(const fact::WalkHasShape& fact) const {
    return figures(fact) && shape_of_walk(store, fact.property, fact.graph, fact.direction) == fact.shape;
  }

  bool operator()(const fact::HasReachabilityIndex& fact) const { return figures(fact).has_value(); }
  bool operator()(const fact::NeverChains& fact) const {
    return fact.property == TermId::none || (!store.has_changed(fact.property) && !figures(fact));
  }

  bool operator()(const fact::HasCopy& fact) const { return store.has_copy(fact.copy, fact.property); }
  bool operator()(const fact::HasReplicatedIndex& fact) const { return store.has_replicated_index(fact.property); }

  bool operator()(const fact::NoCutTriple& fact) const {
    const Statistics& statistics = store.statistics();
    return (fact.property == TermId::none ? statistics.totals() : statistics.counts(fact.property)).cut == 0;
  }

  bool operator()(const fact::NoCutPath& fact) const {
    const std::optional<ReachFigures> index = figures(fact);
    return index && index->cut_edges == 0;
  }

  bool operator()(const fact::WalkNeedsNoRound& fact) const {
    const std::optional<ReachFigures> index = figures(fact);
    return index && (fact.direction == Direction::forward ? index->forward : index->backward).sets == 0;
  }

  bool operator()(const fact::HasChanged& fact) const { return store.has_changed(fact.property); }
  bool operator()(const fact::NoLateIds& fact) const {
    return !store.changes_to(fact.property).adds_late_ids(fact.end);
  }
  bool operator()(const fact::NoSpelledObjects& fact) const {
    const DictionaryView& view = store.dictionary().view();
    const auto times = store.dictionary().literals().unordered_times();
    return !store.changes_to(fact.property).adds_spelled_objects &&
           has_no_object_in(fact.property, view.start_of(TermClass::numeric), view.start_of(TermClass::string)) &&
           has_no_object_in(fact.property, times.begin, times.end);
  }
  bool operator()(const fact::TimesInOrder& fact) const {
    const DictionaryView& view = store.dictionary().view();
    const bool built_objects_tell =
        fact.property != TermId::none && !store.changes_to(fact.property).adds_spelled_objects;
    const auto lacks = [&](uint64_t begin, uint64_t end) {
      return begin == end || (built_objects_tell && has_no_object_in(fact.property, begin, end));
    };
    const auto lacks_class = [&](TermClass times) { return lacks(view.start_of(times), view.end_of(times)); };
    const auto times = store.dictionary().literals().unordered_times();
    return lacks(times.begin, times.end) && (lacks_class(TermClass::date_time) || lacks_class(TermClass::date));
  }
};

}  // namespace

bool holds(const Fact& fact, const Store& store, const Arguments& arguments) {
  return std::visit(FactCheck{store, arguments}, fact);
}

}  // namespace asterism
