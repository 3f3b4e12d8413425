#pragma once

#include <algorithm>
#include <cmath>

#include "optimizer/plan/plan.h"

// The cost model's prices, in nanoseconds of one thread.
namespace asterism::cost {

inline constexpr double row = 1;               ///< Visiting one row of an array.
inline constexpr double pipeline = 3000;       ///< Starting one more pipeline.
inline constexpr double round = 250000;        ///< The latency of one round of messages.
inline constexpr double shipped_word = 25;     ///< Sending eight bytes to another shard.
inline constexpr double shipped_group = 200;   ///< Sending a partial group to another shard, and merging it there.
inline constexpr double later_row = 5;         ///< The least that the rest of a query does with a row.
inline constexpr double range = 4;             ///< One range of a label.
inline constexpr double group_change = 6;      ///< Finding a row's group, if it is not the last row's.
inline constexpr double text_function = 50;    ///< A function that reads a term's text.
inline constexpr double scattered_term = 50;   ///< Fetching a term's text, if its id is not near the last one.
inline constexpr double intersection = 6;      ///< Starting to intersect some runs.
inline constexpr double intersected_id = 0.4;  ///< Reading one id of those runs.
/// Added for each row that a seek lists where an intersection would not. Samples miss the hubs that make those many.
inline constexpr double open_path = 20;
inline constexpr double tallied_row = 3;    ///< Adding to or reading one count of a small table.
inline constexpr double value_lookup = 25;  ///< Finding the words or the place of a value, for a join.
inline constexpr double traversed_vertex = 12;
inline constexpr double one_search = 100;    ///< Starting a search from one more source.
inline constexpr double searched_edge = 80;  ///< Exploring and labelling one edge at query time.
inline constexpr double levelled_edge = 6;   ///< Following one edge in a search for shortest paths.
inline constexpr double request = 2e7;       ///< Asking another endpoint.
inline constexpr double remote_row = 5000;   ///< Finding, sending and parsing one of its solutions.
/// Added to whatever the options forbid, so that it is chosen only where nothing else works.
inline constexpr double forbidden = 1e13;

/// One read at a random place in a structure of that many rows. It grows from a cache hit to a miss.
inline double random_read(double rows) { return std::clamp(std::sqrt(rows) / 60, 1.0, 30.0); }

/// Finding a key through a directory, for keys that come in ascending order or in none.
inline double lookup(double rows, bool in_order) { return 3 + (in_order ? 1 : 2 * random_read(rows)); }

inline double binary_search(double rows) { return 3 * std::log2(2 + rows); }

/// Writing a row to a batch and reading it again.
inline double buffered_row(const Properties& rows) { return 2 + static_cast<double>(rows.variables.size()); }

inline double shipped_row(const Properties& rows) {
  return shipped_word * static_cast<double>(std::max<size_t>(1, rows.variables.size()));
}

/// The rows that pass one by one on the busiest shard.
inline double local_rows(const Properties& rows) { return rows.rows / rows.weight / rows.sharding.spread; }

/// Building a join table.
inline double table(const Properties& build) {
  const double rows = local_rows(build);
  return pipeline + rows * (6 + 2 * buffered_row(build) + 3 * random_read(rows));
}

/// Two branches that run at once. They compete for the same cores, but one can work while the other waits for a round.
inline double parallel(const Properties& left, const Properties& right, double shards) {
  return left.cost + right.cost - (shards > 1 ? std::min({left.cost, right.cost, round}) / 2 : 0);
}

}  // namespace asterism::cost
