#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "frontend/term.h"
#include "index/ids.h"

namespace asterism {

/// A triple in a graph. The fields are in the order of PSO.
struct Quad {
  TermId property{};
  TermId subject{};
  TermId object{};
  TermId graph{};

  auto operator<=>(const Quad&) const = default;
};

/// A term in a role that lasts for as long as some triple has it there.
struct TermUse {
  enum class Role : uint8_t {
    default_graph_node,
    node,   ///< The subject or the object, in any graph.
    graph,  ///< The name of a named graph.
  };
  TermId term{};
  Role role{};

  auto operator<=>(const TermUse&) const = default;
};

/// Calls `visit` with each use that the quad makes of a term.
template <class Visit>
void for_each_use(const Quad& quad, const Visit& visit) {
  for (const TermId end : {quad.subject, quad.object}) {
    visit(TermUse{end, TermUse::Role::node});
    if (quad.graph == TermId::none) visit(TermUse{end, TermUse::Role::default_graph_node});
  }
  if (quad.graph != TermId::none) visit(TermUse{quad.graph, TermUse::Role::graph});
}

/// Something that was absent and has come, or that was present and has gone.
template <class Item>
struct Change {
  Item item{};
  bool is_added = false;
};

/// Ascending, with each item once.
template <class Item>
using ChangeList = std::vector<Change<Item>>;

/// What two lists do one after the other. An item that both have is back where it was.
template <class Item>
ChangeList<Item> net_changes(const ChangeList<Item>& earlier, const ChangeList<Item>& later) {
  ChangeList<Item> net;
  net.reserve(earlier.size() + later.size());
  std::ranges::set_symmetric_difference(earlier, later, std::back_inserter(net), {}, &Change<Item>::item,
                                        &Change<Item>::item);
  return net;
}

/// Null if the list does not have it.
template <class Item>
const Change<Item>* find_change(const ChangeList<Item>& changes, const Item& item) {
  const auto found = std::ranges::lower_bound(changes, item, {}, &Change<Item>::item);
  return found != changes.end() && found->item == item ? &*found : nullptr;
}

struct NewTerm {
  Term term;
  uint8_t owner = 0;
};

struct NewPrefix {
  std::string name;
  std::string iri;
};

/// The exact difference between two snapshots of a store, so that applying it needs no look at the data. The log has
/// one for each transaction, and workers get the same.
struct ChangeSet {
  std::vector<NewTerm> terms;  ///< They get the next ids.
  ChangeList<Quad> quads;
  ChangeList<TermUse> uses;
  std::vector<NewPrefix> prefixes;

  bool is_empty() const { return terms.empty() && quads.empty() && prefixes.empty(); }
};

/// What the sets do one after the other. It uses them up.
ChangeSet combine(std::span<ChangeSet> sets);

}  // namespace asterism
