#pragma once

#include <string>
#include <vector>

#include "tests/engine/answers/random_rounds.h"
#include "tests/reference/random/dice.h"

// What the random tests of shortest paths and of entailment share.
namespace asterism {

/// Any path over these properties, nested so deep at most.
std::string random_path(reference::Dice& dice, const std::vector<std::string>& properties, unsigned depth);

/// A group in which the pattern stands alone, or beside others in one of the ways that SPARQL has. `beside` and the
/// pattern may share ?x and ?y.
std::string in_random_surroundings(reference::Dice& dice, const std::string& pattern, const std::string& beside);

reference::RandomDataset dataset_of(const std::string& trig);

/// Draws texts until the naive evaluator has a single answer for one, and passes over most that have no rows.
reference::RandomQuery answered_query(reference::Dice& dice, const std::function<std::string()>& draw,
                                      const reference::RandomDataset& dataset, reference::EvaluationOptions options);

}  // namespace asterism
