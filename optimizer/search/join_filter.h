#pragma once

#include "optimizer/search/search_context.h"

namespace asterism {

/// One side of a comparison.
struct Comparand {
  Expr expression;
  VariableSet variables;
  Variable name{};  ///< Holds its value once that is computed. A plain variable is its own name.

  bool is_plain() const { return std::holds_alternative<Variable>(expression.form); }
};

/// A limit that a filter sets on one side's values, once the other side's are known.
struct BandLimit {
  size_t side = 0;  ///< Which is limited.
  bool is_upper = false;
  std::optional<Expr> offset;  ///< A constant that is added to the other side.
};

/// A filter whose two sides have no variable in common, so that it can join the rows of one with those of the other.
struct JoinCondition {
  enum class Kind : uint8_t {
    same_term,
    same_value,
    band,
  };
  Kind kind{};
  std::array<Comparand, 2> sides;
  std::vector<BandLimit> limits;
  bool is_whole_filter = true;  ///< Whether the filter is just a comparison of these sides.

  /// The side that these variables are enough to compute, if `others` are enough for the other.
  std::optional<size_t> side_within(const VariableSet& variables, const VariableSet& others) const;
};

/// A filter that can run as soon as its variables are bound.
struct JoinFilter {
  Expr condition;
  VariableSet variables;
  double selectivity = 1;
  std::optional<JoinCondition> join;

  /// Whether it holds only if two variables are the same term, so that the query graph takes them for one.
  bool equates_variables() const {
    return join && join->kind == JoinCondition::Kind::same_term && join->sides[0].is_plain() &&
           join->sides[1].is_plain();
  }
};

/// The conditions are deterministic, and have no EXISTS. Those on one variable become one filter if ranges of ids can
/// stand in for it, and each triple pattern that could seek by those ranges is told of them.
std::vector<JoinFilter> join_filters(const std::vector<Expr>& conditions, std::vector<Relation>& relations,
                                     SearchContext& context);

}  // namespace asterism
