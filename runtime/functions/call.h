#pragma once

#include <memory>
#include <vector>

#include "runtime/functions/call_result.h"
#include "runtime/functions/call_site.h"
#include "runtime/values/operand_reader.h"

namespace asterism::functions {

/// What a function keeps at its site between calls.
struct SiteState {
  virtual ~SiteState() = default;
};

/// What a function works with. No argument is an error, and their number suits the function.
struct Call {
  Function function;
  TermTable& terms;
  const FunctionEnvironment& environment;
  const StopSignal* stop;
  CallNotices* notices;  ///< May be null.
  const MemoryBudget& budget;
  MemoryLease memory;
  CallResult result{memory};
  std::vector<OperandReader> arguments;
  std::unique_ptr<SiteState> site_state;

  OperandReader& operator[](size_t position) { return arguments[position]; }
  size_t size() const { return arguments.size(); }

  /// Made at its first use. A function has only one type of state.
  template <class State>
  State& state() {
    if (!site_state) site_state = std::make_unique<State>();
    return static_cast<State&>(*site_state);
  }
};

}  // namespace asterism::functions
