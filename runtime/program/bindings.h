#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "frontend/sparql/function.h"
#include "index/graph_scope.h"
#include "index/paths/path_automaton.h"
#include "index/views.h"
#include "runtime/functions/call_hints.h"
#include "runtime/program/path_views.h"

namespace asterism {

/// An index into Program::constants.
using ConstantIndex = uint32_t;
using ChannelIndex = uint32_t;

/// One direction of a property's stored reachability index.
struct StoredIndex {
  TermId property{};
  IndexedGraph graph{};
  Direction direction{};

  bool operator==(const StoredIndex&) const = default;
};

/// The words of a pipeline's frame, through which its code finds everything outside itself.
namespace bind {

/// Its Value.
struct Constant {
  ConstantIndex index = 0;
};
/// A number that the plan's shape does not fix.
struct Word {
  uint64_t bits = 0;
};
/// The address of the Values from this one on.
struct Constants {
  ConstantIndex first = 0;
};
/// A Runs. Only PSO and POS have a property.
struct Index {
  Permutation permutation{};
  TermId property{};
  Copy copy = Copy::owned;
};
/// The top RunsLayer of one, in a store that has changed.
struct Layers {
  Index index;
};
/// Its RunsPieces.
struct Pieces {
  Index index;
};
/// The store's node bits.
struct Nodes {
  IndexedGraph graph{};
};
/// A PropertyRuns.
struct Properties {
  Permutation permutation{};
};
/// A DictionaryView.
struct Dictionary {};
/// The number of the shard.
struct ShardNumber {};
/// A byte that is not 0 once the pipeline should return.
struct Halt {};
/// The OutputSlots of the pipeline's channel, or its GroupSlots.
struct Output {};
/// A JoinTableView.
struct Table {
  ChannelIndex channel = 0;
};
/// A WalkView of a stored index, or of the one that the pipeline's input channel has built.
struct Walk {
  std::optional<StoredIndex> index;
};
/// The EndsView of an EndsSite.
struct Ends {
  PathAutomaton automaton;
  GraphScope scope;
  bool in_replica = false;
  bool after_rounds = false;  ///< Whether the pipeline's input channel has fetched the other shards' edges.
};
/// The PathsView of a search for shortest paths.
struct Paths {
  PathSearchSpec spec;
  std::optional<ChannelIndex> edges;  ///< Where it finds its edges, if not in the store.
};
/// A CallSite.
struct Call {
  Function function{};
  CallHints hints;
};
/// The MemoSlots of a TermMemo.
struct Memo {};
/// The TallySlots of an IdTally.
struct Tally {};
/// The annotation codes of the store's LiteralIndex.
struct AnnotationCodes {};
/// The TermTable.
struct Terms {};
/// A bit for each id, at first 0, which all that write to the pipeline's channel on its shard share.
struct Seen {};
/// This thread's count of the rows that pass one place of the plan.
struct Counter {
  uint32_t index = 0;
};

}  // namespace bind

using Binding = std::variant<bind::Constant, bind::Word, bind::Constants, bind::Index, bind::Properties,
                             bind::Dictionary, bind::ShardNumber, bind::Halt, bind::Output, bind::Table, bind::Walk,
                             bind::Ends, bind::Call, bind::Memo, bind::Tally, bind::AnnotationCodes, bind::Terms,
                             bind::Seen, bind::Counter, bind::Layers, bind::Pieces, bind::Nodes, bind::Paths>;

}  // namespace asterism
