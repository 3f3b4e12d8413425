#include "runtime/joins/intersection.h"

#include <algorithm>

#include "runtime/joins/common_ids.h"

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

/// The runs to intersect. All but the last are replaced by what they have in common, where that fits.
template <class Id>
std::span<const IdRun> runs_to_intersect(Intersection& state, std::array<IdRun, 2>& pair) {
  const std::span<const IdRun> all(state.runs.data(), state.run_count);
  if (all.size() == 2) return all;
  const std::span<const IdRun> outer = all.first(all.size() - 1);
  bool is_remembered = state.remembered.ids != nullptr;
  for (size_t i = 0; i < outer.size(); ++i) is_remembered = is_remembered && outer[i].ids == state.remembered_for[i];
  if (!is_remembered) {
    const IdRun& shortest = shortest_of(outer);
    if (shortest.count > Intersection::most_found) return all;
    Id* const ids = reinterpret_cast<Id*>(state.remembered_ids.data());
    state.remembered = {ids, intersect_part(outer, shortest, ids_of<Id>(shortest), ids)};
    std::ranges::transform(outer, state.remembered_for.begin(), &IdRun::ids);
  }
  pair = {state.remembered, all.back()};
  return pair;
}

template <class Id>
uint64_t list_part(Intersection& state, std::span<const IdRun> runs, uint64_t done) {
  const IdRun& shortest = shortest_of(runs);
  const size_t size = std::min<uint64_t>(shortest.count - done, Intersection::most_found);
  state.resume = done + size == shortest.count ? 0 : done + size;
  return intersect_part(runs, shortest, ids_of<Id>(shortest).subspan(done, size),
                        reinterpret_cast<Id*>(state.found.data()));
}

template <class Id>
uint64_t list_common(Intersection& state, uint64_t done) {
  std::array<IdRun, 2> pair;
  return list_part<Id>(state, runs_to_intersect<Id>(state, pair), done);
}

template <class Id>
uint64_t count_common(Intersection& state) {
  std::array<IdRun, 2> pair;
  const std::span<const IdRun> runs = runs_to_intersect<Id>(state, pair);
  if (runs.size() == 2) {
    // Two patterns of one property meet the same run whenever their keys are the same.
    return runs[0].ids == runs[1].ids ? runs[0].count : common_ids(ids_of<Id>(runs[0]), ids_of<Id>(runs[1]), nullptr);
  }
  uint64_t count = list_part<Id>(state, runs, 0);
  while (state.resume != 0) count += list_part<Id>(state, runs, state.resume);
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
