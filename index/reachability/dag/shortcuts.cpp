#include "index/reachability/dag/shortcuts.h"

#include <algorithm>

namespace asterism {
namespace {

/// Keeps of the ascending candidates those below `begin` that are in no other's subtree, if there are few enough.
bool choose_exits(std::span<const uint32_t> candidates, std::span<const uint32_t> subtree_begins, Shortcut& shortcut) {
  uint32_t covered = shortcut.begin;
  for (size_t position = candidates.size(); position-- > 0;) {
    const uint32_t exit = candidates[position];
    if (exit >= covered) continue;
    if (shortcut.exit_count == Shortcut::max_exits) return false;
    shortcut.exit_slots[shortcut.exit_count++] = exit;
    covered = subtree_begins[exit];
  }
  std::reverse(shortcut.exit_slots.begin(), shortcut.exit_slots.begin() + shortcut.exit_count);
  return true;
}

}  // namespace

std::vector<Shortcut> find_shortcuts(const Digraph& dag, std::span<const uint32_t> subtree_begins,
                                     const StopSignal& stop) {
  std::vector<Shortcut> shortcuts(dag.size());
  std::vector<uint32_t> lowest(dag.size());
  std::vector<uint32_t> candidates;
  for (uint32_t component = 0; component < dag.size(); ++component) {
    stop.check();
    const auto successors = dag[component];
    lowest[component] = component;
    for (const uint32_t next : successors) lowest[component] = std::min(lowest[component], lowest[next]);
    if (lowest[component] == subtree_begins[component]) {
      shortcuts[component].begin = lowest[component];
      continue;
    }
    // Join the runs of the tree children, which lie directly below the component, and collect their exits.
    Shortcut shortcut{component};
    candidates.clear();
    while (shortcut.begin > subtree_begins[component]) {
      const Shortcut& below = shortcuts[shortcut.begin - 1];
      if (below.begin == no_component) break;
      candidates.insert(candidates.end(), below.exits().begin(), below.exits().end());
      shortcut.begin = below.begin;
    }
    candidates.insert(candidates.end(), successors.begin(), std::ranges::lower_bound(successors, shortcut.begin));
    std::sort(candidates.begin(), candidates.end(), [&](uint32_t left, uint32_t right) {
      stop.check();
      return left < right;
    });
    if (choose_exits(candidates, subtree_begins, shortcut)) shortcuts[component] = shortcut;
  }
  return shortcuts;
}

}  // namespace asterism
