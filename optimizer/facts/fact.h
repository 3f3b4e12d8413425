#pragma once

#include <string>
#include <variant>

#include "index/store/store.h"
#include "optimizer/constant.h"
#include "optimizer/facts/array_shapes.h"

// What a plan or its code may take for granted. A wrong estimate makes a plan slow; a fact that has stopped holding
// makes it wrong. Each fact permits a shortcut, so a plan that does without it is right either way.
namespace asterism {
namespace fact {

/// The number of an argument, or a term of the query's shape.
using Subject = std::variant<uint32_t, Term>;

/// So its Value is an id.
struct IsStored {
  Subject constant;
  auto operator<=>(const IsStored&) const = default;
};
/// So no triple matches it.
struct IsAbsent {
  Subject constant;
  auto operator<=>(const IsAbsent&) const = default;
};
/// These are all the named graphs. With none, the permutations have no graph column.
struct NamedGraphsAre {
  std::vector<TermId> graphs;
  auto operator<=>(const NamedGraphsAre&) const = default;
};
/// No two triples of the property share that end, so a key's number is its row's.
struct OneRowPerKey {
  TermId property{};
  End key{};
  auto operator<=>(const OneRowPerKey&) const = default;
};
/// The graph has all the property's triples, so its rows need no test of their graph, and no triple has two.
struct InOneGraph {
  TermId property{};
  TermId graph{};
  auto operator<=>(const InOneGraph&) const = default;
};

/// So the code has the widths of the permutation's arrays as constants.
struct RunsHaveShape {
  Permutation permutation{};
  TermId property{};  ///< Of PSO and POS.
  Copy copy{};
  bool has_changed = false;  ///< The arrays are then a merged copy, which a plan reads only where that pays.
  RunsShape shape;
  auto operator<=>(const RunsHaveShape&) const = default;
};

/// The same for a reachability index.
struct WalkHasShape {
  TermId property{};
  IndexedGraph graph{};
  Direction direction{};
  WalkShape shape;
  auto operator<=>(const WalkHasShape&) const = default;
};

struct HasReachabilityIndex {
  TermId property{};
  IndexedGraph graph{};
  auto operator<=>(const HasReachabilityIndex&) const = default;
};
/// No object of the property is also its subject, so `p+` is `p`.
struct NeverChains {
  TermId property{};
  IndexedGraph graph{};
  auto operator<=>(const NeverChains&) const = default;
};
struct HasCopy {
  Copy copy{};
  TermId property{};
  auto operator<=>(const HasCopy&) const = default;
};
/// Every rank has the whole index of the property or path.
struct HasReplicatedIndex {
  TermId property{};
  auto operator<=>(const HasReplicatedIndex&) const = default;
};
/// The subject and the object of each triple have one owner.
struct NoCutTriple {
  TermId property{};  ///< `none` stands for all.
  auto operator<=>(const NoCutTriple&) const = default;
};
/// No path of the index leaves its shard.
struct NoCutPath {
  TermId property{};
  IndexedGraph graph{};
  auto operator<=>(const NoCutPath&) const = default;
};
/// Each shard's compound graph has all that its sources reach, so a walk needs no round of messages.
struct WalkNeedsNoRound {
  TermId property{};
  IndexedGraph graph{};
  Direction direction{};
  auto operator<=>(const WalkNeedsNoRound&) const = default;
};
/// No object of the property is a number, a boolean, a time or a duration, so each is equal to nothing but itself.
struct NoSpelledObjects {
  TermId property{};
  auto operator<=>(const NoSpelledObjects&) const = default;
};

/// The ordered ids among its objects are in the order of ORDER BY. Those of dates beside dateTimes are not, nor those
/// of other times and of durations.
struct TimesInOrder {
  TermId property{};  ///< `none` stands for all terms of the store.
  auto operator<=>(const TimesInOrder&) const = default;
};

/// Updates have changed its triples, so its permutations have pieces.
struct HasChanged {
  TermId property{};  ///< `none` stands for any.
  auto operator<=>(const HasChanged&) const = default;
};
/// None of the terms at that end of its triples was added by an update, so their ids tell their classes and their
/// order.
struct NoLateIds {
  TermId property{};  ///< `none` stands for all terms of the store, wherever they are.
  End end{};
  auto operator<=>(const NoLateIds&) const = default;
};

}  // namespace fact

using Fact =
    std::variant<fact::IsStored, fact::IsAbsent, fact::NamedGraphsAre, fact::OneRowPerKey, fact::InOneGraph,
                 fact::RunsHaveShape, fact::WalkHasShape, fact::HasReachabilityIndex, fact::NeverChains, fact::HasCopy,
                 fact::HasReplicatedIndex, fact::NoCutTriple, fact::NoCutPath, fact::WalkNeedsNoRound,
                 fact::NoSpelledObjects, fact::TimesInOrder, fact::HasChanged, fact::NoLateIds>;

/// False also where only a shard on another machine could tell.
bool holds(const Fact& fact, const Store& store, const Arguments& arguments);

}  // namespace asterism
