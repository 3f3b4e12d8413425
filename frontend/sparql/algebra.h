#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/box.h"
#include "frontend/sparql/function.h"
#include "frontend/term.h"

// A parsed query, in the algebra of SPARQL 1.1, section 18. All IRIs are absolute.
namespace asterism {

/// An index into Query::variable_names. A variable that a subquery does not project is a different Variable from
/// its namesakes outside, and a blank node in a pattern is a Variable that nothing projects.
enum class Variable : uint32_t {};

using Node = std::variant<Variable, Term>;

namespace algebra {

struct Path;
struct Link {
  std::string iri;
};
/// One forward edge whose property is none of these. The parser splits off inverse members, as the standard does.
struct NegatedSet {
  std::vector<std::string> iris;
};
struct Inverse {
  Box<Path> path;
};
struct Sequence {
  std::vector<Path> parts;
};
struct Alternative {
  std::vector<Path> parts;
};
/// `?`, `*`, `+` and `{n,m}`. Matches each pair of ends once.
struct Repeat {
  Box<Path> path;
  uint32_t min = 0;
  std::optional<uint32_t> max;
};
struct Path {
  std::variant<Link, NegatedSet, Inverse, Sequence, Alternative, Repeat> form;
};

struct Pattern;
struct Expression;
struct Call {
  Function function = Function::unknown;
  std::vector<Expression> arguments;
  std::string unknown_iri;  ///< The IRI that the query called, unless that is one of the standard's casts.
};
/// NOT EXISTS is `logical_not` of this.
struct Exists {
  Box<Pattern> pattern;
};
struct Expression {
  std::variant<Variable, Term, Call, Exists> form;
};

struct Triple {
  Node subject, predicate, object;
};
/// A triple pattern whose path is more than one IRI, as it was written.
struct PathTriple {
  Node subject;
  Path path;
  Node object;
};
/// With no patterns, it has one solution that binds nothing.
struct Basic {
  std::vector<Triple> triples;
  std::vector<PathTriple> paths;
};
struct Join {
  std::vector<Pattern> parts;
};
struct Union {
  std::vector<Pattern> parts;
};
struct LeftJoin {
  Box<Pattern> left, right;
  std::optional<Expression> condition;
};
struct Minus {
  Box<Pattern> left, right;
};
struct Filter {
  Box<Pattern> input;
  Expression condition;
};
struct Extend {
  Box<Pattern> input;
  Variable variable;
  Expression expression;
};
struct Values {
  std::vector<Variable> variables;
  std::vector<std::vector<std::optional<Term>>> rows;
};
struct Graph {
  Node name;
  Box<Pattern> input;
};
struct Aggregate {
  Variable result{};
  AggregateFunction function = AggregateFunction::count;
  bool distinct = false;
  std::optional<Expression> argument;  ///< Absent in COUNT(*), whose DISTINCT ignores hidden variables.
  std::string separator = " ";
};
/// Binds only its keys and its aggregates' results. A key that is an expression comes from an Extend below.
/// Without keys there is exactly one group, even over no solutions.
struct Group {
  Box<Pattern> input;
  std::vector<Variable> keys;
  std::vector<Aggregate> aggregates;
};
struct OrderCondition {
  Expression expression;
  bool descending = false;
};
/// The solution modifiers of a query or a subquery, applied in the order of the fields.
struct Select {
  Box<Pattern> input;
  std::vector<OrderCondition> order;
  std::vector<Variable> projection;
  bool distinct = false;  ///< REDUCED leaves this false.
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
};
/// A pattern that another endpoint evaluates.
struct Service {
  Node endpoint;
  bool silent = false;
  Box<Pattern> pattern;  ///< Only tells its variables.
  std::string prologue;  ///< The declarations that the text needs.
  std::string text;      ///< The pattern with its braces, as it was written.
};
/// What `SERVICE path:shortest` can tell of a path. Those from `index` on describe one of its edges.
enum class PathOutput : uint8_t { id, length, index, start, property, end, inverse };
/// For each pair of ends that the triple matches, one of its shortest paths or all of them.
struct ShortestPaths {
  struct Output {
    PathOutput what{};
    Node node;
  };
  PathTriple triple;
  bool all = false;
  std::optional<uint64_t> max_length;
  std::vector<Output> outputs;
};
struct Pattern {
  std::variant<Basic, Join, Union, LeftJoin, Minus, Filter, Extend, Values, Graph, Group, Select, Service,
               ShortestPaths>
      form;
};

}  // namespace algebra

enum class QueryForm : uint8_t { select, ask, construct, describe };

/// The graphs that FROM and FROM NAMED, or the protocol, choose.
struct Dataset {
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
  bool keeps_named_graphs = false;  ///< An update's WITH chooses only the default graph.
};

struct Prefix {
  std::string name;  ///< Without the colon.
  std::string iri;
};

struct Query {
  QueryForm form = QueryForm::select;
  /// In the other forms than SELECT, it projects the variables of the template or of the described nodes.
  algebra::Select select;
  /// Blank nodes are Terms here, and each solution gets new ones.
  std::vector<algebra::Triple> construct_template;
  std::vector<Node> described;
  std::optional<Dataset> dataset;
  /// Without the `?`. The names of blank nodes and of variables that the translation adds begin with `_:`.
  std::vector<std::string> variable_names;
  std::string base;
  std::vector<Prefix> prefixes;
  std::vector<std::string> warnings;
};

}  // namespace asterism
