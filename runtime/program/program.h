#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "index/graph_scope.h"
#include "index/paths/path_automaton.h"
#include "runtime/functions/accumulator.h"
#include "runtime/program/bindings.h"

// What a rank needs, beside the code, to run a query: its pipelines, and the channels that carry rows between them.
// Every shard runs every pipeline. A row is a fixed number of Values, which are called its words.
namespace asterism {

/// To which shards a channel takes a row.
namespace route {

struct Local {};
/// The code has one OutputSlot for each shard. Groups go to the owner of the key with this number.
struct Owner {
  uint32_t key = 0;
};
struct Broadcast {};
struct FirstShard {};
struct Master {};
/// The round of a DRJ. Each row stays, and is copied to each shard that has equivalence sets which its source reaches.
struct Reach {
  StoredIndex index;
  uint32_t source = 0;
  std::optional<uint32_t> target;  ///< If it is known, only its owner gets a copy.
  uint32_t sets = 0;  ///< The word that is 0 in a row that stays, and leads to the sets in Batch::sets in a copy.
};

}  // namespace route

using Route =
    std::variant<route::Local, route::Owner, route::Broadcast, route::FirstShard, route::Master, route::Reach>;

/// What becomes of a channel's rows where they arrive.
namespace collect {

struct Stream {};
/// Holds any number of rows, so that its readers need not keep pace with each other.
struct Keep {};
struct Distinct {};
struct Slice {
  uint64_t offset = 0;
  uint64_t limit = UINT64_MAX;
  std::vector<uint32_t> group_words;  ///< If there are any, the rows that agree in them have a slice of their own.
};
/// A row's first word is its key or, if `hashed`, a hash. The table keeps the other words.
struct Table {
  bool hashed = false;
};
/// A row's first word is the hash of its group. The table keeps the other words, sorted by group and then by one value.
struct SortedTable {
  uint32_t sorted_word = 0;
};
struct SortColumn {
  uint32_t word = 0;
  bool descending = false;
};
struct Sort {
  std::vector<SortColumn> columns;
  std::optional<uint64_t> limit;
  bool presorted = false;  ///< The rows arrive in the order of the first column, and there is a limit.
};
/// Takes partial groups. Its rows are the keys and then the results.
struct Groups {
  uint32_t keys = 0;
  std::vector<AggregateSpec> aggregates;
};
/// Builds a reachability index from the rows' sources, and then fills in their components. The numbers are words.
struct Search {
  PathAutomaton automaton;
  GraphScope scope;
  bool in_replica = false;  ///< Each shard then searches by itself.
  bool only_edges = false;  ///< It then builds no index, and only fetches the edges that the sources reach.
  uint32_t source = 0;
  std::optional<uint32_t> target;
  std::optional<uint32_t> graph;
  uint32_t source_component = 0;
  uint32_t target_component = 0;  ///< Only with a target.
};
/// Keeps the edges for searches of shortest paths. A row's words are an Edge of runtime/paths/edge_list.h.
struct Edges {};
/// Joins its rows with the solutions that another endpoint has for a pattern.
struct Service {
  struct Column {
    std::string name;  ///< In the pattern.
    uint32_t word = 0;
    bool is_certain = false;  ///< Whether every solution binds it. Only then is a row's value sent along.
  };
  std::string endpoint;                   ///< An IRI, or the name of the variable that has it.
  std::optional<uint32_t> endpoint_word;  ///< That variable's.
  bool silent = false;
  std::string prologue;
  std::string pattern;
  std::vector<Column> columns;
  std::vector<std::string> allowed;  ///< The beginnings of the IRIs that this run may reach.
};
struct Result {};

}  // namespace collect

using Collection = std::variant<collect::Stream, collect::Keep, collect::Distinct, collect::Slice, collect::Table,
                                collect::SortedTable, collect::Sort, collect::Groups, collect::Search, collect::Edges,
                                collect::Service, collect::Result>;

struct Channel {
  std::string name;  ///< Of the operator, for errors.
  uint32_t width = 1;
  std::vector<uint32_t> computed;  ///< The words that may be interned terms, which differ from rank to rank.
  Route route;
  Collection collection;
  bool ordered = false;
  std::vector<uint32_t> passing;  ///< Of the computed words, those that may be cells of their batch's PassingTerms.
};

/// Constant rows that a pipeline reads. They start on the owner of their first word, or on the first shard.
struct ConstantTable {
  ConstantIndex first = 0;
  uint32_t width = 0;
  uint64_t rows = 0;
  bool by_owner = false;
};

struct Pipeline {
  std::string description;
  /// Without one of these, the code scans the index.
  std::optional<ChannelIndex> input;
  std::optional<ConstantTable> table;
  ChannelIndex output = 0;
  std::vector<Binding> bindings;
  uint64_t instructions = 0;
  bool serial = false;      ///< Its rows keep their order.
  bool is_divided = false;  ///< Every shard sees all rows of its source, and takes a share of them.
};

struct Program {
  /// The terms that the store has, and unbound, are ids.
  std::vector<std::variant<TermId, Term>> constants;
  std::vector<Channel> channels;
  std::vector<Pipeline> pipelines;  ///< Each after those whose rows it needs.
  uint32_t counters = 0;
  bool expects_long_run = false;  ///< Whether to call in other threads from the start.
  bool may_end_early = false;     ///< Whether to pass the first rows on at once.
};

}  // namespace asterism
