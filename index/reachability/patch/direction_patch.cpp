#include "index/reachability/patch/direction_patch.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <ranges>
#include <utility>

#include "index/reachability/dag/post_order.h"

namespace asterism {
namespace {

/// What one component adds to the figures of its direction.
struct ComponentShare {
  uint64_t members = 0;
  uint64_t reached = 0;  ///< The members of its label.
  uint64_t ranges = 0;
  bool is_cyclic = false;

  void add_to(DirectionFigures& figures, int64_t sign) const {
    figures.components += sign;
    figures.ranges += sign * ranges;
    const uint64_t targets = is_cyclic ? reached : reached - 1;
    if (targets == 0) return;
    const double sources = static_cast<double>(sign) * static_cast<double>(members);
    figures.sources += sign * members;
    figures.pairs += sources * static_cast<double>(targets);
    figures.source_ranges += sources * static_cast<double>(ranges);
  }
};

/// Appends `number_at(i)` for each i from `begin` to before `end`. As that is a copy, what it holds stays in registers.
template <class Number, class NumberAt>
void append_each(std::vector<Number>& numbers, uint64_t begin, uint64_t end, NumberAt number_at) {
  const size_t size = numbers.size();
  numbers.resize(size + (end - begin));
  Number* next = numbers.data() + size;
  for (uint64_t i = begin; i < end; ++i) *next++ = static_cast<Number>(number_at(i));
}

/// Appends the ends of the runs that those components have in an array, which goes on where `offsets` ends.
void append_offsets(std::vector<uint32_t>& offsets, const PackedArray& old, ComponentRange components) {
  append_each(offsets, components.begin, components.end,
              [old, shift = offsets.back() - old[components.begin]](uint64_t i) { return old[i + 1] + shift; });
}

}  // namespace

bool DirectionPatch::relabel(const PatchLimits& limits) {
  if (!condense_affected(limits)) return false;
  number_the_unaffected();
  if (!label_affected(limits)) return false;
  place_members();
  return true;
}

/// The new edges suffice: an old path to a changed tail is whole up to the first such tail on it.
bool DirectionPatch::find_affected(const PatchLimits& limits) {
  place_of_slot_ = filled_in_steps(checked_vertex_count(graph_.slot_count()), unaffected, stop_);
  const auto add = [&](uint64_t id) {
    if (std::exchange(place_of_slot_[graph_.slot_of(id)], 0) == unaffected) affected_.push_back(id);
  };
  std::ranges::for_each(graph_.changed_tails(direction_), add);
  std::ranges::for_each(graph_.new_members(), add);
  const Direction against = direction_ == Direction::forward ? Direction::backward : Direction::forward;
  for (size_t next = 0; next != affected_.size();) {
    stop_.check();
    if (affected_.size() > limits.affected_vertices) return false;
    graph_.for_each_next(affected_[next++], against, add);
  }
  std::ranges::sort(affected_);
  for (uint32_t place = 0; place < affected_.size(); ++place) place_of_slot_[graph_.slot_of(affected_[place])] = place;
  return true;
}

bool DirectionPatch::condense_affected(const PatchLimits& limits) {
  Digraph among_affected;
  Digraph exits;
  for (const uint64_t id : affected_) {
    stop_.check();
    graph_.for_each_next(id, direction_, [&](uint64_t next) {
      const uint64_t slot = graph_.slot_of(next);
      if (place_of_slot_[slot] != unaffected) {
        among_affected.targets.push_back(place_of_slot_[slot]);
      } else {
        exits.targets.push_back(before_.components[slot]);
      }
    });
    among_affected.finish_vertex();
    exits.finish_vertex();
    if (among_affected.targets.size() + exits.targets.size() > limits.affected_edges) return false;
  }
  condensed_ = condense(among_affected, stop_);
  number_in_post_order(condensed_, stop_);
  exits_ = group_arcs(condensed_.dag.size(), stop_, [&](const auto& add) {
    for (uint32_t place = 0; place < exits.size(); ++place) {
      for (const uint32_t exit : exits[place]) add(condensed_.component_of[place], exit);
    }
  });
  sort_successors(exits_, stop_);
  return true;
}

/// The members of one component reach each other, so all of them are affected or none.
void DirectionPatch::number_the_unaffected() {
  for (const uint64_t id : affected_) {
    if (const uint32_t component = before_.component_of(id); component != no_component) leaving_.push_back(component);
  }
  std::ranges::sort(leaving_);
  leaving_.erase(std::unique(leaving_.begin(), leaving_.end()), leaving_.end());
  staying_before_.resize(before_.component_count + 1);
  uint32_t count = 0;
  for_each_staying_range([&](ComponentRange range) {
    std::iota(staying_before_.begin() + range.begin, staying_before_.begin() + range.end + 1, count);
    count += range.end - range.begin;
  });
}

bool DirectionPatch::label_affected(const PatchLimits& limits) {
  // As in a new index, merging counts too, which bounds the time where many long labels merge into one.
  constexpr uint64_t merged_ranges_per_new_range = 16;
  uint64_t merged = 0;
  RangeUnion reached(stop_);
  std::vector<ComponentRange> exit_label;
  for (uint32_t component = 0; component < condensed_.dag.size(); ++component) {
    stop_.check();
    const uint32_t number = staying_count() + component;
    reached.reset({number, number + 1});
    // Successors come from high numbers to low, so the last label's last range often has the next one.
    uint32_t covered = number;
    const auto is_new = [&](uint32_t next) { return next < covered && !reached.surely_contains(next); };
    const auto add = [&](std::span<const ComponentRange> label) {
      reached.add(label);
      merged += label.size();
      covered = label.back().begin;
    };
    for (const uint32_t next : condensed_.dag[component] | std::views::reverse) {
      if (is_new(staying_count() + next)) add(new_label(next));
    }
    for (const uint32_t exit : exits_[component] | std::views::reverse) {
      if (!is_new(staying_before_[exit])) continue;
      exit_label.clear();
      for (const ComponentRange range : before_.label(exit)) exit_label.push_back(renumbered(range));
      add(exit_label);
    }
    const std::span<const ComponentRange> label = reached.finish();
    ranges_.insert(ranges_.end(), label.begin(), label.end());
    if (std::max<uint64_t>(ranges_.size(), merged / merged_ranges_per_new_range) > limits.new_ranges) return false;
    label_offsets_.push_back(ranges_.size());
  }
  return true;
}

void DirectionPatch::place_members() {
  member_offsets_.reserve(size_t{staying_count()} + condensed_.dag.size() + 1);
  members_.reserve(graph_.slot_count());
  member_offsets_.push_back(0);
  for_each_staying_range([&](ComponentRange range) {
    stop_.check();
    append_offsets(member_offsets_, before_.member_offsets, range);
    append_each(members_, before_.member_offsets[range.begin], before_.member_offsets[range.end],
                [old = before_.members](uint64_t position) { return old[position]; });
  });
  const Digraph grouped = group_arcs(condensed_.dag.size(), stop_, [&](const auto& add) {
    for (uint32_t place = 0; place < affected_.size(); ++place) add(condensed_.component_of[place], place);
  });
  for (uint32_t component = 0; component < grouped.size(); ++component) {
    for (const uint32_t place : grouped[component]) members_.push_back(affected_[place]);
    member_offsets_.push_back(members_.size());
  }
}

PackedVector DirectionPatch::packed_labels(uint64_t range_count) const {
  const uint32_t bound_bytes = (std::bit_width((staying_count() + condensed_.dag.size()) | 1U) + 7) / 8;
  // A whole word is quicker to write. Its high bytes are zeros, which the next range or the padding takes.
  const auto write = [bound_bytes](char* next, ComponentRange range) {
    const uint64_t bounds = range.begin | uint64_t{range.end} << (8 * bound_bytes);
    std::memcpy(next, &bounds, sizeof bounds);
    return next + size_t{2} * bound_bytes;
  };
  const auto copy = [write, numbers = staying_before_.data()](char* next, RangeLabel old) {
    for (const ComponentRange range : old) next = write(next, {numbers[range.begin], numbers[range.end]});
    return next;
  };
  const auto fill = [&](char* next) {
    for_each_staying_range([&](ComponentRange range) {
      stop_.check();
      if (range.begin == range.end) return;
      // The labels of consecutive components follow each other.
      const RangeLabel first = before_.label(range.begin);
      const uint64_t count = before_.label_offsets[range.end] - before_.label_offsets[range.begin];
      next = copy(next, {first.data(), count, first.bound_bytes()});
    });
    for (const ComponentRange range : ranges_) next = write(next, range);
  };
  return {{.count = 2 * range_count, .bits = 8 * bound_bytes}, fill};
}

storage::DirectionArrays DirectionPatch::arrays() const {
  std::vector<uint8_t> flags;
  std::vector<uint32_t> offsets{0};
  flags.reserve(member_offsets_.size());
  offsets.reserve(member_offsets_.size());
  for_each_staying_range([&](ComponentRange range) {
    append_each(flags, range.begin, range.end, [old = before_.flags](uint64_t component) { return old[component]; });
    append_offsets(offsets, before_.label_offsets, range);
  });
  flags.insert(flags.end(), condensed_.flags.begin(), condensed_.flags.end());
  const uint32_t staying_ranges = offsets.back();
  for (const uint32_t end : std::span(label_offsets_).subspan(1)) offsets.push_back(staying_ranges + end);

  std::vector<uint32_t> components;
  components.reserve(graph_.slot_count());
  const auto component_in = [places = place_of_slot_.data(), numbers = staying_before_.data(), old = before_.components,
                             first_new = staying_count(), added = condensed_.component_of.data()](uint64_t slot) {
    return places[slot] == unaffected ? numbers[old[slot]] : first_new + added[places[slot]];
  };
  graph_.for_each_run_of_slots(
      [&](uint64_t begin, uint64_t end) { append_each(components, begin, end, component_in); });
  return {.dag = {.flags = PackedVector::of(flags),
                  .label_offsets = PackedVector::of(offsets, {.may_slope = true}),
                  .labels = packed_labels(offsets.back())},
          .components = PackedVector::of(components),
          .member_offsets = PackedVector::of(member_offsets_, {.may_slope = true}),
          .members = PackedVector::of(members_)};
}

DirectionFigures DirectionPatch::figures(DirectionFigures before) const {
  for (const uint32_t component : leaving_) {
    const RangeLabel label = before_.label(component);
    ComponentShare share{.members = before_.members_in({component, component + 1}),
                         .ranges = label.size(),
                         .is_cyclic = before_.flags[component] != 0};
    for (const ComponentRange range : label) share.reached += before_.members_in(range);
    share.add_to(before, -1);
  }
  for (uint32_t component = 0; component < condensed_.dag.size(); ++component) {
    const uint32_t number = staying_count() + component;
    ComponentShare share{.members = member_offsets_[number + 1] - member_offsets_[number],
                         .ranges = new_label(component).size(),
                         .is_cyclic = condensed_.flags[component] != 0};
    for (const ComponentRange range : new_label(component))
      share.reached += member_offsets_[range.end] - member_offsets_[range.begin];
    share.add_to(before, 1);
  }
  return before;
}

uint64_t DirectionPatch::cyclic_vertices(uint64_t before) const {
  for (uint32_t place = 0; place < affected_.size(); ++place) {
    const uint32_t old = before_.component_of(affected_[place]);
    if (old != no_component && before_.flags[old] != 0) --before;
    if (condensed_.flags[condensed_.component_of[place]] != 0) ++before;
  }
  return before;
}

}  // namespace asterism
