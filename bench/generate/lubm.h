#pragma once

#include <cstdint>

#include "bench/generate/triple_writer.h"

namespace asterism::generate {

/// Data with the vocabulary and the profile of the Lehigh University Benchmark, without repeated triples.
/// With the same seed, fewer universities give a prefix of the output.
void write_lubm(uint64_t universities, uint64_t seed, TripleWriter& out);

}  // namespace asterism::generate
