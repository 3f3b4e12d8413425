#include "index/reachability/patch/changed_graph.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace asterism {
namespace {

int64_t rows_of(const Runs& runs, uint64_t key) {
  const std::optional<uint64_t> number = runs.directory.find(key);
  return number ? static_cast<int64_t>(runs.offsets[*number + 1] - runs.offsets[*number]) : 0;
}

}  // namespace

ChangedGraph::ChangedGraph(const RunsLayer& by_subject, const RunsLayer& by_object, IndexedGraph graph,
                           const KeyDirectory& old_members)
    : layers_{by_subject, by_object},
      graph_(graph),
      old_members_(old_members),
      tails_{by_subject.changed_keys(), by_object.changed_keys()} {
  std::ranges::set_union(tails_[0], tails_[1], std::back_inserter(new_members_));
  std::erase_if(new_members_, [&](uint64_t id) { return old_members.find(id).has_value(); });
}

int64_t ChangedGraph::edge_growth() const {
  const RunsLayer& top = layers_.front();
  int64_t growth = 0;
  for (const uint64_t id : tails_.front()) growth += rows_of(top.runs_for(id), id) - rows_of(top.lowest().runs, id);
  return growth;
}

void ChangedGraph::for_each_run_of_slots(const std::function<void(uint64_t, uint64_t)>& visit) const {
  const uint64_t old_count = old_members_.key_count;
  uint64_t begin = 0;
  for (size_t added = 0; added < new_members_.size(); ++added) {
    const uint64_t end = old_members_.keys.lower_bound(begin, old_count, new_members_[added]);
    visit(std::exchange(begin, end), end);
    visit(old_count + added, old_count + added + 1);
  }
  visit(begin, old_count);
}

std::vector<uint64_t> ChangedGraph::members() const {
  const auto old = std::views::iota(uint64_t{0}, old_members_.key_count) |
                   std::views::transform([keys = old_members_.keys](uint64_t slot) { return keys[slot]; });
  std::vector<uint64_t> ids(slot_count());
  std::ranges::merge(old, new_members_, ids.begin());
  return ids;
}

uint64_t ChangedGraph::new_slot_of(uint64_t id) const {
  const auto found = std::ranges::lower_bound(new_members_, id);
  if (found == new_members_.end() || *found != id)
    throw Error(ErrorKind::internal, "a reachability index lacks a vertex of its property");
  return old_members_.key_count + (found - new_members_.begin());
}

}  // namespace asterism
