#include "runtime/joins/intersection.h"

#include <algorithm>

#include <new>
#include "runtime/joins/common_ids.h"
#include "runtime/joins/marked_ids.h"

namespace asterism {
namespace {

const IdRun& shortest_of(std::span<const IdRun> runs) { return *std::ranges::min_element(runs, {}, &IdRun::count); }

/// Intersects a part of the shortest run, which fits in `out`, with each other run. So the time is bounded by the
/// shortest, which is what makes the join worst-case optimal.
template <class Id>
size_t intersect_part(std::span<const IdRun> runs, const IdRun& shortest, IdRun part, Id* out) {
  std::array<PaddedIds<Id, Intersection::most_found>, 2> spare;
  size_t steps_left = runs.size() - 1;
  const bool is_whole = part.count == shortest.count;
  // The short runs come first, so that few ids are left to be searched for in a hub's.
  std::array<const IdRun*, Intersection::most_runs> by_length{};
  for (size_t i = 0; i < runs.size(); ++i) {
    size_t place = i;
    for (; place > 0 && by_length[place - 1]->count > runs[i].count; --place) by_length[place] = by_length[place - 1];
    by_length[place] = &runs[i];
  }
  for (size_t i = 0; i < runs.size(); ++i) {
    const IdRun& run = *by_length[i];
    if (&run == &shortest || part.count == 0) continue;
    IdRun other = run;
    if (!is_whole) {
      const uint64_t begin = run.array().lower_bound(0, run.count, part[0]);
      other = run.part(begin, run.array().lower_bound(begin, run.count, part[part.count - 1] + 1));
    }
    --steps_left;
    Id* const to = steps_left == 0 ? out : spare[steps_left % 2].data();
    part = IdRun::of(to, common_ids(part, other, to));
  }
  return part.count;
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
    // Each arm has its own array, in which a run is known by its start.
    bool are_same = true;
    for (size_t i = 0; i < outer.size(); ++i) are_same &= outer[i].data == runs_[i];
    if (are_same) return is_kept_;
    std::ranges::transform(outer, runs_.begin(), &IdRun::data);
    marks_.clear();
    tested_ids_ = 0;
    const IdRun& shortest = shortest_of(outer);
    is_kept_ = shortest.count < Intersection::most_found;
    ids_ = outer.size() == 1 ? &shortest : &common_run_;
    if (is_kept_ && outer.size() > 1) {
      common_run_.count = outer.size() == 2 ? common_ids(outer[0], outer[1], common_.data())
                                            : intersect_part(outer, shortest, shortest, common_.data());
    }
    return is_kept_;
  }

  size_t common_with(const IdRun& last, Id* out) {
    constexpr size_t longest_tested_ratio = 8;
    constexpr size_t fewest_marked = 9;
    if (ids_->count < fewest_marked || last.count > longest_tested_ratio * ids_->count)
      return common_ids(*ids_, last, out);
    // Marking waits until the tests that it would have saved come to its own work.
    if (tested_ids_ < ids_->count) {
      tested_ids_ += 4 * last.count;
      if (tested_ids_ >= ids_->count) marks_.mark(*ids_);
    }
    return marks_.is_set() ? marks_.common_with(last, out) : common_ids(*ids_, last, out);
  }

 private:
  std::array<const void*, Intersection::most_runs> runs_{};
  bool is_kept_ = false;
  const IdRun* ids_ = nullptr;  ///< The one outer run, or `common_run_`.
  size_t tested_ids_ = 0;
  PaddedIds<Id, Intersection::most_found> common_;
  IdRun common_run_ = IdRun::of(common_.data(), 0);
  MarkedIds<Id> marks_;
};

template <class Id>
uint64_t list_part(Intersection& state, uint64_t done) {
  const std::span<const IdRun> runs(state.runs.data(), state.run_count);
  const IdRun& shortest = shortest_of(runs);
  const size_t size = std::min<uint64_t>(shortest.count - done, Intersection::most_found);
  state.resume = done + size == shortest.count ? 0 : done + size;
  return intersect_part(runs, shortest, shortest.part(done, done + size), reinterpret_cast<Id*>(state.found.data()));
}

template <class Id>
uint64_t list_common(Intersection& state, uint64_t done) {
  auto& outer = OuterIds<Id>::of(state);
  if (!outer.update({state.runs.data(), state.run_count - 1})) return list_part<Id>(state, done);
  state.resume = 0;
  return outer.common_with(state.runs[state.run_count - 1], reinterpret_cast<Id*>(state.found.data()));
}

template <class Id>
uint64_t count_common(Intersection& state) {
  const IdRun& last = state.runs[state.run_count - 1];
  auto& outer = OuterIds<Id>::of(state);
  if (outer.update({state.runs.data(), state.run_count - 1})) return outer.common_with(last, nullptr);
  if (state.run_count == 2) {
    const IdRun& first = state.runs.front();
    // Two patterns of one property meet the same run whenever their keys are the same.
    return first == last ? last.count : common_ids(first, last, static_cast<Id*>(nullptr));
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
