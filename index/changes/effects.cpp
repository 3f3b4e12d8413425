#include "index/changes/effects.h"

#include <algorithm>
#include <bit>

namespace asterism {
namespace {

template <class Item>
void sort_distinct(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Each quad once, with whether it is to be present afterwards.
ChangeList<Quad> wanted_states(WantedChanges wanted) {
  sort_distinct(wanted.deleted);
  sort_distinct(wanted.inserted);
  ChangeList<Quad> states;
  states.reserve(wanted.deleted.size() + wanted.inserted.size());
  auto deleted = wanted.deleted.begin();
  for (const Quad& quad : wanted.inserted) {
    for (; deleted != wanted.deleted.end() && *deleted <= quad; ++deleted) {
      if (*deleted != quad) states.push_back({*deleted, false});
    }
    states.push_back({quad, true});
  }
  for (; deleted != wanted.deleted.end(); ++deleted) states.push_back({*deleted, false});
  return states;
}

bool is_built_in(const Store& base, TermId id) {
  return static_cast<uint64_t>(id) < base.dictionary().view().first_late();
}

/// Leaves out the quads that are as they should be already.
ChangeList<Quad> real_changes(const ChangeList<Quad>& states, const Snapshot& snapshot, const BaseProbe& probe) {
  const Store& base = *snapshot.shared_base();
  std::vector<std::optional<bool>> is_present;
  is_present.reserve(states.size());
  BaseQuestions questions;
  for (const Change<Quad>& state : states) {
    const Quad& quad = state.item;
    std::optional<bool>& known = is_present.emplace_back(snapshot.top_tier().has(quad));
    if (known) continue;
    if (is_built_in(base, std::max({quad.subject, quad.property, quad.object, quad.graph}))) {
      questions.quads.push_back(quad);
    } else {
      known = false;
    }
  }
  const BaseAnswers answers = questions.quads.empty() ? BaseAnswers() : probe(questions);
  auto answer = answers.begin();
  ChangeList<Quad> changes;
  for (size_t i = 0; i < states.size(); ++i) {
    if ((is_present[i] ? *is_present[i] : *answer++ != 0) != states[i].is_added) changes.push_back(states[i]);
  }
  return changes;
}

bool was_built_with(const Store& base, TermUse use) {
  if (!is_built_in(base, use.term)) return false;
  if (use.role == TermUse::Role::graph) return std::ranges::binary_search(base.named_graphs(), use.term);
  const auto id = static_cast<uint64_t>(use.term);
  const IndexedGraph graph = use.role == TermUse::Role::node ? IndexedGraph::all_graphs : IndexedGraph::default_graph;
  return (base.node_bits(graph)[id / 64] >> (id % 64) & 1) != 0;
}

std::vector<TermUse> begun_uses(const ChangeList<Quad>& changes, const Snapshot& snapshot) {
  std::vector<TermUse> begun;
  // Every use of a new term begins. Their ids are dense and the highest, so a bit for each role spares sorting them.
  const uint64_t first_new = snapshot.dictionary().size() + 1;
  std::vector<uint8_t> roles_of_new(snapshot.late_terms().count() - snapshot.dictionary().view().late_count);
  const auto note = [&](TermUse use) {
    if (const auto id = static_cast<uint64_t>(use.term); id >= first_new) {
      roles_of_new[id - first_new] |= 1U << static_cast<unsigned>(use.role);
      return;
    }
    const std::optional<bool> changed = snapshot.top_tier().has(use);
    if (!(changed ? *changed : was_built_with(*snapshot.shared_base(), use))) begun.push_back(use);
  };
  for (const auto& [quad, is_added] : changes) {
    if (is_added) for_each_use(quad, note);
  }
  sort_distinct(begun);
  for (uint64_t number = 0; number < roles_of_new.size(); ++number) {
    for (unsigned roles = roles_of_new[number]; roles != 0; roles &= roles - 1)
      begun.push_back({TermId{first_new + number}, static_cast<TermUse::Role>(std::countr_zero(roles))});
  }
  return begun;
}

/// The uses of removed quads that no added quad has, each as often as they had it.
std::vector<TermUse> removed_uses(const ChangeList<Quad>& changes) {
  std::vector<TermUse> removed;
  std::vector<TermUse> added;
  for (const Change<Quad>& change : changes) {
    if (!change.is_added) for_each_use(change.item, [&](TermUse use) { removed.push_back(use); });
  }
  if (removed.empty()) return removed;
  for (const Change<Quad>& change : changes) {
    if (change.is_added) for_each_use(change.item, [&](TermUse use) { added.push_back(use); });
  }
  sort_distinct(added);
  std::erase_if(removed, [&](TermUse use) { return std::ranges::binary_search(added, use); });
  std::ranges::sort(removed);
  return removed;
}

std::vector<TermUse> ended_uses(const ChangeList<Quad>& changes, const Snapshot& snapshot, const BaseProbe& probe) {
  const std::vector<TermUse> removed = removed_uses(changes);
  std::vector<TermUse> ended;
  BaseQuestions questions;
  for (auto first = removed.begin(); first != removed.end();) {
    const TermUse use = *first;
    const auto end = std::find_if(first, removed.end(), [&](TermUse other) { return other != use; });
    // The use ends if the store was built with no more triples that have it than are now lost on balance.
    const int64_t lost = (end - first) - snapshot.top_tier().net_uses(use);
    first = end;
    if (!was_built_with(*snapshot.shared_base(), use)) {
      if (lost == 0) ended.push_back(use);
    } else if (lost > 0) {
      questions.uses.push_back({use, static_cast<uint64_t>(lost) + 1});
    }
  }
  const BaseAnswers answers = questions.uses.empty() ? BaseAnswers() : probe(questions);
  for (size_t i = 0; i < answers.size(); ++i) {
    if (answers[i] < questions.uses[i].enough) ended.push_back(questions.uses[i].use);
  }
  return ended;
}

}  // namespace

ChangeSet effects_of(WantedChanges wanted, const Snapshot& snapshot, const BaseProbe& probe) {
  ChangeSet effects{.quads = real_changes(wanted_states(std::move(wanted)), snapshot, probe)};
  if (effects.quads.empty()) return effects;
  effects.terms = snapshot.late_terms().after(snapshot.dictionary().view().late_count);
  ChangeList<TermUse> begun, ended;
  for (const TermUse use : begun_uses(effects.quads, snapshot)) begun.push_back({use, true});
  for (const TermUse use : ended_uses(effects.quads, snapshot, probe)) ended.push_back({use, false});
  std::ranges::sort(ended, {}, &Change<TermUse>::item);
  effects.uses = net_changes(begun, ended);
  return effects;
}

}  // namespace asterism
