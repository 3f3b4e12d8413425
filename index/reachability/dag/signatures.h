#pragma once

#include "index/reach_view.h"
#include "index/reachability/dag/digraph.h"

namespace asterism {

/// The signature of each component of a DAG whose edges lead to lower numbers, in two passes over it.
std::vector<ReachSignature> sign_components(const Digraph& dag, const StopSignal& stop);

}  // namespace asterism
