#include "runtime/functions/call_site.h"

#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/call_memo.h"

namespace asterism {

struct CallSite::State {
  State(Function function, TermTable& terms, const FunctionEnvironment& environment, MemoryBudget& budget,
        const StopSignal* stop)
      : builtin(functions::builtin_for(function)),
        call{function, terms, environment, stop, MemoryLease(budget, "an expression")} {}

  Operand evaluate(std::span<const Operand> arguments) {
    bool changed = call.size() != arguments.size();
    if (changed) call.arguments = std::vector<OperandReader>(arguments.size());
    for (size_t i = 0; i < arguments.size(); ++i) changed |= call[i].load(arguments[i], call.terms);
    if (last && !changed && builtin.reuse != functions::Reuse::never) return *last;
    last.reset();
    call.result.clear();
    return last.emplace(builtin.evaluate(call));
  }

  functions::Builtin builtin;
  functions::Call call;
  functions::CallMemo memo;
  std::optional<Operand> last;  ///< The result for the arguments that `call` has.
};

CallSite::CallSite(Function function, TermTable& terms, const FunctionEnvironment& environment, MemoryBudget& budget,
                   const StopSignal* stop)
    : state_(std::make_unique<State>(function, terms, environment, budget, stop)) {}

CallSite::~CallSite() = default;

Operand CallSite::call(std::span<const Operand> arguments) {
  State& state = *state_;
  if (arguments.size() < state.builtin.least_arguments || arguments.size() > state.builtin.most_arguments) return {};
  for (const Operand argument : arguments) {
    if (is_error(argument)) return {};
  }
  if (state.builtin.reuse != functions::Reuse::memo) return state.evaluate(arguments);

  functions::CallMemo::Key key{};
  functions::CallMemo::Entry* entry = state.memo.entry_for(arguments, key, state.call.memory);
  if (entry != nullptr && entry->has(key)) return entry->result;
  const Operand result = state.evaluate(arguments);
  if (entry != nullptr && result.kind != OperandKind::temporary) *entry = {key, result};
  return result;
}

}  // namespace asterism
