#pragma once

#include <string>
#include <variant>

#include "index/store/store.h"
#include "optimizer/constant.h"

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
/// The permutation's directory has one level of ranks on every shard, so finding a key needs no loop.
struct FlatDirectory {
  Permutation permutation{};
  TermId property{};  ///< Of PSO and POS.
  auto operator<=>(const FlatDirectory&) const = default;
};
/// The same for a reachability index.
struct FlatWalkDirectory {
  TermId property{};
  IndexedGraph graph{};
  Direction direction{};
  auto operator<=>(const FlatWalkDirectory&) const = default;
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
/// No object of the property is a number, a boolean or a time, so each is equal to nothing but itself.
struct NoSpelledObjects {
  TermId property{};
  auto operator<=>(const NoSpelledObjects&) const = default;
};

}  // namespace fact

using Fact = std::variant<fact::IsStored, fact::IsAbsent, fact::NamedGraphsAre, fact::OneRowPerKey, fact::FlatDirectory,
                          fact::FlatWalkDirectory, fact::HasReachabilityIndex, fact::NeverChains, fact::NoCutTriple,
                          fact::NoCutPath, fact::WalkNeedsNoRound, fact::NoSpelledObjects>;

/// False also where only a shard on another machine could tell.
bool holds(const Fact& fact, const Store& store, const Arguments& arguments);

}  // namespace asterism
