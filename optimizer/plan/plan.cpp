#include "optimizer/plan/plan.h"

namespace asterism {

std::array<Position, 4> positions_of(Permutation permutation) {
  using enum Position;
  switch (permutation) {
    case Permutation::spo: return {subject, predicate, object, graph};
    case Permutation::sop: return {subject, object, predicate, graph};
    case Permutation::pso: return {predicate, subject, object, graph};
    case Permutation::osp: return {object, subject, predicate, graph};
    case Permutation::ops: return {object, predicate, subject, graph};
    case Permutation::pos: return {predicate, object, subject, graph};
    case Permutation::gspo: break;
  }
  return {graph, subject, predicate, object};
}

}  // namespace asterism
