#include "index/reachability/dag/signatures.h"

namespace asterism {

std::vector<ReachSignature> sign_components(const Digraph& dag, const StopSignal& stop) {
  constexpr size_t words = ReachSignature::words;
  std::vector<ReachSignature> signatures = filled_in_steps(dag.size(), ReachSignature{}, stop);
  for (uint32_t component = 0; component < dag.size(); ++component) {
    stop.check();
    ReachSignature& own = signatures[component];
    const uint64_t bit = (component * 0x9e3779b97f4a7c15 >> 32) % (64 * words);
    own.below[bit / 64] = own.above[bit / 64] = uint64_t{1} << (bit % 64);
    for (const uint32_t next : dag[component]) {
      for (size_t i = 0; i < words; ++i) own.below[i] |= signatures[next].below[i];
    }
  }
  for (uint32_t component = dag.size(); component-- > 0;) {
    stop.check();
    for (const uint32_t next : dag[component]) {
      for (size_t i = 0; i < words; ++i) signatures[next].above[i] |= signatures[component].above[i];
    }
  }
  return signatures;
}

}  // namespace asterism
