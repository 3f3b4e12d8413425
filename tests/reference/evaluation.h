#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "tests/reference/out_of_reach.h"

// What the parts of the naive evaluator share.
namespace asterism::reference {

using Solution = std::map<Variable, Term>;
using Solutions = std::vector<Solution>;
using TripleSet = std::set<std::array<Term, 3>>;

/// One run of one query.
struct Evaluation {
  const Query& query;
  std::map<Term, TripleSet> named_graphs;
  size_t work_left = 0;
  std::string ambiguity;

  void spend(size_t work) {
    if (work > work_left) throw OutOfReach("too much work");
    work_left -= work;
  }
};

/// Where a pattern is evaluated.
struct Context {
  Evaluation& run;
  const TripleSet& graph;
  /// The variables that an EXISTS around has replaced by terms. They are constants, and no solution binds them.
  const Solution& substituted;
};

/// Rows with the ranks of Answer.
struct Ranked {
  Solutions solutions;
  std::vector<size_t> ranks;
};

/// The term for which the node stands, unless it is a variable without one.
std::optional<Term> value_of(const Node& node, const Solution& solution);

Solutions evaluate_pattern(const algebra::Pattern& pattern, const Context& context);
Solutions evaluate_group(const algebra::Group& group, const Context& context);
Ranked evaluate_select(const algebra::Select& select, const Context& context);

/// A multiset of pairs of ends. An end that is not given is a variable.
using PathPairs = std::vector<std::pair<Term, Term>>;
PathPairs evaluate_path(const std::optional<Term>& start, const algebra::Path& path, const std::optional<Term>& end,
                        const Context& context);

/// An edge of a path: whether it is walked against its direction, its property, and where it leads.
struct PathEdge {
  bool is_inverse = false;
  Term property;
  Term end;

  auto operator<=>(const PathEdge&) const = default;
};
struct WalkedPath {
  Term start;
  std::vector<PathEdge> edges;
};
/// For each pair that the path matches, its shortest paths, or the first of them in the order of docs/paths.md.
std::vector<WalkedPath> shortest_paths(const algebra::ShortestPaths& service, const Context& context);

/// The rules of docs/entailment.md, applied until nothing is new.
TripleSet with_rdfs_entailments(const TripleSet& asserted);

/// Nothing is an error.
std::optional<Term> evaluate_expression(const algebra::Expression& expression, const Solution& solution,
                                        const Context& context);
/// Whether the effective boolean value is true.
bool holds(const algebra::Expression& expression, const Solution& solution, const Context& context);

}  // namespace asterism::reference
