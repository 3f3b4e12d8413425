#pragma once

#include <cstdint>

#include "tests/reference/random/random_dataset.h"

namespace asterism::reference {

/// A few hundred quads over the terms of term_pools.h. `:p` and `:q` are dense and have the hub `:n0`, `:r` leads from
/// each node to one of a few, and the classes `:A`, `:B` and `:C` are large, small and smaller. Some properties hold
/// one type of literal and others many, since a plan may rely on what a property or the whole store lacks.
RandomDataset dense_dataset(uint64_t seed, Graphs graphs);

}  // namespace asterism::reference
