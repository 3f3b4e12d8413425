#pragma once

#include <optional>

#include "optimizer/estimates/sample.h"
#include "optimizer/search/relation.h"

namespace asterism {

/// Joins samples with relations through the indexes, which shows the correlations that statistics cannot. It gives up
/// where a shard is on another machine, and once a query has used up its budget.
class Sampler {
 public:
  explicit Sampler(const Store& store);

  struct Joined {
    Sample sample;
    double fanout = 0;                         ///< The mean matches of a row.
    Direction direction = Direction::forward;  ///< In which the rows walk, if the relation is a closure.
    /// The share of the sampled rows from which that closure leads somewhere. It is 0 if two of them start at the same
    /// term, because the number of rows then says little about the number of different sources.
    double own_sources = 0;
  };

  bool has_budget() const { return rows_left_ != 0; }
  /// Whether `join` can work for rows that bind these variables.
  bool can_join(const VariableSet& bound, const Relation& relation) const;
  std::optional<Joined> join(const Sample& sample, const Relation& relation);
  /// Joins several triple patterns at once, which all link the sample's rows to one new variable. One after the other,
  /// the first would fill the sample with rows that the others nearly all reject.
  Joined intersect(const Sample& sample, Variable variable, const std::vector<const Relation*>& triples);

 private:
  const Store& store_;
  uint64_t rows_left_;
  bool has_met_cycle_ = false;
};

Sample sample_of(const ConstantRows& rows);

}  // namespace asterism
