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

using Form = std::variant<Conjunction, Union, Optional, Minus, Extend, Table, Group, Select, Unpivot>;

}  // namespace logical

struct Logical {
  logical::Form form;
  VariableSet variables;  ///< That a row may bind.
  VariableSet certain;    ///< That every row binds.
  VariableSet mentioned;  ///< That substitution from outside would reach.
  /// Those that it reads without being sure to bind them. Rows that bind one cannot be joined in below it.
  VariableSet scoped;
};

LogicalRef make_logical(logical::Form form);
/// The same, but a conjunction of just one part is that part.
LogicalRef make_conjunction(logical::Conjunction form);

}  // namespace asterism
