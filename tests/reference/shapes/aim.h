#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace asterism::reference {

/// The family of rewrites and operators that a random query is written to provoke.
enum class Aim : uint8_t {
  value_join,   ///< Equality of values or of expressions between two patterns.
  band_join,    ///< Inequalities between two patterns.
  seek,         ///< Filters that a range of ids can serve.
  expression,   ///< Expressions over one side of a join.
  aggregation,  ///< Aggregates and negation over joins that multiply rows.
  subquery,     ///< Outer bindings for subqueries with DISTINCT or GROUP BY.
  order,        ///< ORDER BY with LIMIT.
  index_order,  ///< DISTINCT and GROUP BY over one pattern.
  cycle,        ///< Cycles, cliques, chains and stars.
};

inline constexpr std::array<std::string_view, 9> aim_names{
    "value_join", "band_join", "seek", "expression", "aggregation", "subquery", "order", "index_order", "cycle"};

}  // namespace asterism::reference
