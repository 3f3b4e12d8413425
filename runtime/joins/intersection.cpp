#include "runtime/joins/intersection.h"

#include <algorithm>

#include <new>
#include "runtime/joins/common_ids.h"
#include "runtime/joins/marked_ids.h"

namespace asterism {
namespace {

template <class Id>
std::span<const Id> ids_of(IdRun run) {
  return {static_cast<const Id*>(run.ids), run.count};
}

const IdRun& shortest_of(std::span<const IdRun> runs) { return *std::ranges::min_element(runs, {}, &IdRun::count); }

/// Intersects a part of the shortest run, which fits in `out`, with each other run. So the time is bounded by the
/// shortest, which is what makes the join worst-case optimal.
template <class Id>
size_t intersect_part(std::span<const IdRun> runs, const IdRun& shortest, std::span<const Id> part, Id* out) {
  std::array<Id, Intersection::most_found> spare;
  // The two buffers take turns, so that the last step writes to `out`.
  size_t steps_left = runs.size() - 1;
  const bool is_whole = part.size() == shortest.count;
  for (const IdRun& run : runs) {
    if (&run == &shortest || part.empty()) continue;
    std::span<const Id> other = ids_of<Id>(run);
    if (!is_whole)
      other = {std::ranges::lower_bound(other, part.front()), std::ranges::upper_bound(other, part.back())};
    Id* const to = --steps_left % 2 == 0 ? out : spare.data();
    part = {to, common_ids(part, other, to)};
  }
  return part.size();
}

/// What all runs but the last have in common, for as long as they stay the same.
template <class Id>
class OuterIds {
 public:
  static OuterIds& of(Intersection& state) {
    static_assert(sizeof(OuterIds) <= sizeof(state.memory));
    if (std::exchange(state.is_started, 1) == 0) new (state.memory.data()) OuterIds;
    return *std::launder(reinterpret_cast<OuterIds*>(state.memory.data()));
  }

  /// Returns false if they may have too many ids in common to be kept.
  bool update(std::span<const IdRun> outer) {
    bool are_same = true;
    for (size_t i = 0; i < outer.size(); ++i) are_same &= outer[i].ids == runs_[i];
    if (are_same) return is_kept_;
    std::ranges::transform(outer, runs_.begin(), &IdRun::ids);
    marks_.clear();
    tested_ids_ = 0;
    const IdRun& shortest = shortest_of(outer);
    ids_ = ids_of<Id>(shortest);
    is_kept_ = shortest.count < Intersection::most_found;
    if (is_kept_ && outer.size() > 1) ids_ = {common_.data(), intersect_part(outer, shortest, ids_, common_.data())};
    return is_kept_;
  }

  size_t common_with(std::span<const Id> last, Id* out) {
    constexpr size_t longest_tested_ratio = 8;
    constexpr size_t fewest_marked = 9;
    if (ids_.size() < fewest_marked || last.size() > longest_tested_ratio * ids_.size())
      return common_ids(ids_, last, out);
    // Marking waits until the tests that it would have saved come to its own work.
    if (tested_ids_ < ids_.size()) {
      tested_ids_ += 4 * last.size();
      if (tested_ids_ >= ids_.size()) marks_.mark(ids_);
    }
    return marks_.is_set() ? marks_.common_with(last, out) : common_ids(ids_, last, out);
  }

 private:
  std::array<const void*, Intersection::most_runs> runs_{};
  bool is_kept_ = false;
  std::span<const Id> ids_;
  size_t tested_ids_ = 0;
  std::array<Id, Intersection::most_found> common_;
  MarkedIds<Id> marks_;
};

template <class Id>
uint64_t list_part(Intersection& state, uint64_t done) {
  const std::span<const IdRun> runs(state.runs.data(), state.run_count);
  const IdRun& shortest = shortest_of(runs);
  const size_t size = std::min<uint64_t>(shortest.count - done, Intersection::most_found);
  state.resume = done + size == shortest.count ? 0 : done + size;
  return intersect_part(runs, shortest, ids_of<Id>(shortest).subspan(done, size),
                        reinterpret_cast<Id*>(state.found.data()));
}

template <class Id>
uint64_t list_common(Intersection& state, uint64_t done) {
  auto& outer = OuterIds<Id>::of(state);
  if (!outer.update({state.runs.data(), state.run_count - 1})) return list_part<Id>(state, done);
  state.resume = 0;
  return outer.common_with(ids_of<Id>(state.runs[state.run_count - 1]), reinterpret_cast<Id*>(state.found.data()));
}

template <class Id>
uint64_t count_common(Intersection& state) {
  const IdRun& last = state.runs[state.run_count - 1];
  auto& outer = OuterIds<Id>::of(state);
  if (outer.update({state.runs.data(), state.run_count - 1})) return outer.common_with(ids_of<Id>(last), nullptr);
  if (state.run_count == 2) {
    const IdRun& first = state.runs.front();
    // Two patterns of one property meet the same run whenever their keys are the same.
    return first.ids == last.ids ? last.count : common_ids(ids_of<Id>(first), ids_of<Id>(last), nullptr);
  }
  uint64_t count = list_part<Id>(state, 0);
  while (state.resume != 0) count += list_part<Id>(state, state.resume);
  return count;
}

}  // namespace

uint64_t list_common_ids(Intersection& state, uint64_t done) {
  return state.id_bytes == sizeof(uint32_t) ? list_common<uint32_t>(state, done) : list_common<uint64_t>(state, done);
}

uint64_t count_common_ids(Intersection& state) {
  return state.id_bytes == sizeof(uint32_t) ? count_common<uint32_t>(state) : count_common<uint64_t>(state);
}

}  // namespace asterism
