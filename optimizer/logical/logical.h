#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "index/paths/closure_graph.h"
#include "index/statistics.h"
#include "optimizer/logical/expression.h"

// A query in relation to one store: graphs are resolved into each pattern, paths are split into triple patterns and
// closures, and constants have their ids.
namespace asterism {

struct TriplePattern {
  Slot subject, predicate, object;
  ActiveGraph graph;

  VariableSet variables() const;
  bool repeats_a_variable() const;
  /// Whether it matches the triples of all graphs, each once.
  bool reads_every_graph() const { return !graph.scope.graphs && !graph.variable; }
  /// The subject, if the variable is both.
  std::optional<End> end_of(Variable variable) const;
  /// The permutation that finds its triples by that end.
  Permutation keyed_by(End end) const;
};

/// One position of a triple pattern.
enum class Position : uint8_t { subject, predicate, object, graph };

/// Not for the graph.
const Slot& slot_at(const TriplePattern& pattern, Position position);

/// A path under `?`, `*`, `+` or `{n,m}`. If it is `reflexive`, it pairs every term with itself, whether the graph
/// has the term or not; a filter beside it takes out what the standard forbids.
struct Closure {
  Slot subject;
  algebra::Path path;
  Slot object;
  ActiveGraph graph;
  bool reflexive = false;
  bool is_replicated = false;  ///< Whether the replica has all its edges.

  struct Index {
    TermId property{};
    IndexedGraph graph{};
  };
  std::optional<Index> index;             ///< The index that answers it, stored or kept.
  std::optional<ClosureGraph> unindexed;  ///< What an index would be built from, if it has none and could have one.

  VariableSet variables() const;
};

struct AggregateCall {
  Variable result{};
  AggregateFunction function{};
  bool distinct = false;
  std::optional<Expr> argument;
  std::string separator;
  AggregatePhase phase = AggregatePhase::whole;
};

struct SortKey {
  Variable variable{};
  bool descending = false;
};

/// Constant rows, one after the other. An absent cell is unbound.
struct ConstantRows {
  std::vector<Variable> columns;
  uint64_t count = 0;
  std::vector<std::optional<Constant>> cells;
};

using LogicalRef = std::shared_ptr<const Logical>;

namespace logical {

/// The join of its triples, closures and parts, under all its filters.
struct Conjunction {
  std::vector<Box<TriplePattern>> triples;
  std::vector<Box<Closure>> closures;
  std::vector<LogicalRef> parts;
  std::vector<Expr> filters;

  /// Those of its triples and closures.
  VariableSet matched_variables() const;
  /// Whether it joins nothing, and only filters the rows of one part.
  bool only_filters() const { return triples.empty() && closures.empty() && parts.size() == 1; }
};
struct Union {
  std::vector<LogicalRef> parts;
};
struct Optional {
  LogicalRef left, right;
  std::optional<Expr> condition;
};
struct Minus {
  LogicalRef left, right;
  VariableSet shared;  ///< A row removes another only if both bind one of these.
};
/// Where the variable is bound already, the new value must agree with it.
struct Extend {
  LogicalRef input;
  Variable variable{};
  Expr expression;
};
struct Table {
  Box<ConstantRows> rows;
};
struct Group {
  LogicalRef input;
  std::vector<Variable> keys;
  std::vector<AggregateCall> aggregates;
  std::vector<Variable> times;  ///< Each row counts as often as the product of these counts says.
};
struct Select {
  LogicalRef input;
  std::vector<SortKey> order;
  VariableSet projection;
  bool distinct = false;
  uint64_t offset = 0;
  std::optional<uint64_t> limit;

  /// How many of the ordered, distinct rows it reads at most.
  std::optional<uint64_t> rows_needed() const {
    return limit && *limit <= UINT64_MAX - offset ? std::optional(offset + *limit) : std::nullopt;
  }
};
/// Turns each row into one row for each template, which gives the values of the columns.
struct Unpivot {
  LogicalRef input;
  std::vector<Variable> columns;
  std::vector<std::vector<Slot>> templates;
};

/// The solutions that another endpoint has for a pattern.
struct Service {
  struct Column {
    Variable variable{};
    std::string name;
    bool is_certain = false;  ///< Whether every solution binds it.
  };
  std::string endpoint;  ///< An IRI, or the name of the variable that has it.
  std::optional<Variable> endpoint_variable;
  bool silent = false;
  std::string prologue;
  std::string pattern;
  std::vector<Column> columns;
  VariableSet scoped;  ///< Those for which a join is not the same as putting a term in their place.
  double guessed_rows = 0;
};

/// The variables in which rows hold triples.
struct EdgeColumns {
  Variable subject{}, property{}, object{};
};
struct Edges {
  LogicalRef rows;
  EdgeColumns columns;
};
/// For each pair of the closure, one of its shortest paths or all of them.
struct ShortestPaths {
  /// The variables are distinct, and none is an end or the graph.
  struct Output {
    algebra::PathOutput what{};
    Variable variable{};
  };
  Box<Closure> pairs;
  bool all = false;
  uint64_t max_length = UINT64_MAX;
  std::vector<Output> outputs;
  std::optional<Edges> edges;  ///< The triples to search, if those are not the store's.

  bool has_row_for_each_edge() const;
  VariableSet output_variables() const;
  /// A path of no edges leaves those of an edge unbound.
  VariableSet certain_outputs() const;
};

using Form =
    std::variant<Conjunction, Union, Optional, Minus, Extend, Table, Group, Select, Unpivot, Service, ShortestPaths>;

}  // namespace logical

struct Logical {
  logical::Form form;
  VariableSet variables;  ///< That a row may bind.
  VariableSet certain;    ///< That every row binds.
  VariableSet mentioned;  ///< That substitution from outside would reach.
  /// Those that it reads without being sure to bind them. Rows that bind one cannot be joined in below it.
  VariableSet scoped;
};

/// Whether it is a constant, one of these variables, or a COALESCE that comes to one.
bool always_has_a_value(const Expr& expression, const VariableSet& certain);

LogicalRef make_logical(logical::Form form);
/// The same, but a conjunction of just one part is that part.
LogicalRef make_conjunction(logical::Conjunction form);

}  // namespace asterism
