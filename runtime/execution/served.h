#pragma once

#include "runtime/execution/lane.h"

namespace asterism::entry {

/// Runs the body of an entry point. If that throws, or the pipeline has halted, it leaves the generated code instead.
template <class Action>
auto served(const Action& action) {
  return Lane::current().serve(action);
}

}  // namespace asterism::entry
