#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "optimizer/search/join_filter.h"

namespace asterism {

/// Some relations of a JoinGraph, one bit each.
using RelationSet = uint32_t;
inline constexpr size_t max_join_graph_size = 16;

/// The query graph of one conjunction: relations, linked where they share a variable.
class JoinGraph {
 public:
  /// With `complete`, or if the graph is not connected, cross products are considered too.
  JoinGraph(std::vector<Relation> relations, const std::vector<JoinFilter>& filters, const Statistics& statistics,
            bool complete);

  const std::vector<Relation>& relations() const { return relations_; }
  const std::vector<JoinFilter>& filters() const { return filters_; }
  RelationSet all() const { return (RelationSet{1} << relations_.size()) - 1; }

  /// No estimate of a join that may have rows is lower.
  double fewest_rows() const { return fewest_rows_; }
  /// Whether all islands in it are whole, but for one connected part.
  bool is_worth_a_plan(RelationSet set) const;
  VariableSet variables(RelationSet set) const;
  /// The rows of the join by the statistics, before its filters. It does not depend on the order of the joins.
  double rows(RelationSet set) const;

 private:
  struct Occurrence {
    size_t relation = 0;
    double distinct = 0;
  };
  void find_islands();
  RelationSet neighbours(RelationSet set) const;
  RelationSet component(RelationSet start, RelationSet within) const;
  double join_selectivity(Variable variable, const Occurrence& fewest, const Occurrence& other) const;
  double reflexive_domain(size_t closure, RelationSet set) const;

  std::vector<Relation> relations_;
  const std::vector<JoinFilter>& filters_;
  const Statistics& statistics_;
  std::vector<RelationSet> neighbours_;
  std::vector<RelationSet> islands_;  ///< Neither a variable nor a filter links two of them.
  std::vector<std::pair<Variable, std::vector<Occurrence>>> occurrences_;  ///< Of the shared variables.
  double fewest_rows_ = 1;
  mutable std::vector<double> rows_;
};

}  // namespace asterism
