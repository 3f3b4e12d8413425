#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/evaluate.h"

namespace asterism::reference {

/// The PREFIX lines with which random datasets and queries begin.
std::string random_prologue();

/// A few dozen quads. The nodes `:n0`, `:n1`, ... and some blank nodes form chains, cycles, hubs, trees and tangles
/// over
/// `:p`, `:q` and `:r`. They have classes, numbers under `:num`, strings under `:str` and any literal under `:any`.
struct RandomDataset {
  std::string trig;  ///< Without named graphs it is Turtle too. A statement may be repeated.
  std::vector<Quad> quads;
};

enum class Graphs : uint8_t {
  default_only,
  named_too,  ///< `:g0` to `:g2`, which share nodes and some triples with one another and with the default graph.
};

RandomDataset random_dataset(uint64_t seed, Graphs graphs);

}  // namespace asterism::reference
