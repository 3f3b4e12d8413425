#include "runtime/functions/call_site.h"

#include <array>
#include <utility>

#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/call_memo.h"

namespace asterism {

struct CallSite::State {
  State(Function function, TermTable& terms, const FunctionEnvironment& environment, MemoryBudget& budget,
        const StopSignal* stop, CallNotices* notices)
      : builtin(functions::builtin_for(function)),
        call{function, terms, environment, stop, notices, budget, MemoryLease(budget, "an expression")},
        holds_if{functions::satisfies(std::partial_ordering::less, function),
                 functions::satisfies(std::partial_ordering::equivalent, function),
                 functions::satisfies(std::partial_ordering::greater, function)} {}

  /// False if the function does not take so many.
  bool take_arguments(size_t count) {
    if (count < builtin.least_arguments || count > builtin.most_arguments) return false;
    call.arguments = std::vector<OperandReader>(count);
    argument_count = count;
    has_last = false;
    return true;
  }

  [[gnu::always_inline]] Operand evaluate(std::span<const Operand> arguments) {
    bool is_new = !std::exchange(has_last, false);
    OperandReader* reader = call.arguments.data();
    for (const Operand& argument : arguments) {
      if (is_error(argument)) return {};
      is_new |= (reader++)->load({argument.kind, argument.bits}, call.terms);
    }
    if (!is_new) {
      has_last = true;
      return last;
    }
    call.result.clear();
    const Operand result = builtin.evaluate(call);
    last = result;
    has_last = builtin.reuse != functions::Reuse::never;
    return result;
  }

  [[gnu::noinline]] Operand recall_or_evaluate(std::span<const Operand> arguments) {
    functions::CallMemo::Key key{};
    functions::CallMemo::Entry* entry = memo.entry_for(arguments, key, call.memory);
    if (entry != nullptr && entry->has(key)) return entry->result;
    const Operand result = evaluate(arguments);
    if (entry != nullptr && result.kind != OperandKind::temporary) *entry = {key, result};
    return result;
  }

  functions::Builtin builtin;
  functions::Call call;
  std::array<bool, 3> holds_if;  ///< For a comparison: if the left side is less, equal or greater.
  size_t argument_count = SIZE_MAX;
  bool has_last = false;  ///< Whether `last` is the result for the arguments that `call` has.
  Operand last;
  unsigned calls_until_scan = 0;  ///< 0 if none is to be prepared.
  functions::CallMemo memo;
};

CallSite::CallSite(Function function, TermTable& terms, const FunctionEnvironment& environment, MemoryBudget& budget,
                   const StopSignal* stop, CallNotices* notices)
    : state_(std::make_unique<State>(function, terms, environment, budget, stop, notices)) {}

CallSite::~CallSite() = default;

void CallSite::take_hints(CallHints hints) {
  // Preparing a scan takes about as long as so many calls.
  constexpr unsigned calls_before_scan = 100;
  functions::Reuse& reuse = state_->builtin.reuse;
  if (hints.is_within_memo && reuse == functions::Reuse::memo) reuse = functions::Reuse::repeat;
  if (hints.only_first_varies) state_->calls_until_scan = calls_before_scan;
}

Operand CallSite::call_function(std::span<const Operand> arguments) {
  State& state = *state_;
  if (arguments.size() != state.argument_count && !state.take_arguments(arguments.size())) return {};
  if (state.calls_until_scan != 0 && state.has_last) {
    if (--state.calls_until_scan == 0) scan_ = functions::TextScan::prepare(state.call);
  }
  return state.builtin.reuse == functions::Reuse::memo ? state.recall_or_evaluate(arguments)
                                                       : state.evaluate(arguments);
}

std::optional<bool> CallSite::compare_without_decoding(Value left, Value right) const {
  const functions::Call& call = state_->call;
  const bool is_equality = call.function == Function::equal || call.function == Function::not_equal;
  // Whether two dates are equal may depend on a missing zone.
  if (is_equality && call.terms.view().is_in(left, TermClass::date)) return std::nullopt;
  const std::optional<std::strong_ordering> order = call.terms.order_without_decoding(left, right);
  if (!order) return std::nullopt;
  return state_->holds_if[1 + static_cast<int>(*order > 0) - static_cast<int>(*order < 0)];
}

}  // namespace asterism
