#pragma once

#include "tests/reference/apply_update.h"
#include "tests/reference/random/dice.h"

namespace asterism::reference {

/// A request of one to three operations in the vocabulary of the random datasets. It inserts quads of the pool and
/// terms that no dataset has, deletes quads of the store, makes and breaks cycles, and works on whole graphs. Some
/// fail.
std::string random_update(Dice& dice, const std::vector<Quad>& pool, const GraphStore& store);

/// The text between the braces of INSERT DATA, which is TriG too. It needs random_prologue.
std::string quad_data(const std::vector<Quad>& quads);

}  // namespace asterism::reference
