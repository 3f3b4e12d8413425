#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "frontend/sparql/function.h"
#include "frontend/stop_signal.h"
#include "runtime/functions/call_hints.h"
#include "runtime/functions/text_scan.h"
#include "runtime/values/term_table.h"

namespace asterism {

/// What the functions of one query share. It is the same on every rank.
struct FunctionEnvironment {
  int64_t now_microseconds = 0;  ///< Since 1970, in UTC.
  uint64_t seed = 0;             ///< Random for each run; keeps new blank nodes apart from stored ones.
  std::string base;
};

/// What the calls of one query on one rank have met that its user should hear of.
struct CallNotices {
  /// A date without a zone has no order with a dateTime outside UTC, which few who write such a filter expect.
  std::atomic<bool> met_unordered_date = false;
};

/// One thread's state for one function call in generated code: the last result, a compiled regular expression.
///
/// It computes every Function for every operand, but for the forms that do not evaluate all their arguments.
/// `bnode` of a string takes a second argument, a blank node that stands for the solution: the same string and the
/// same second argument give the same node.
class CallSite {
 public:
  /// Keeps references to its arguments. `stop` ends a long REGEX or REPLACE.
  CallSite(Function function, TermTable& terms, const FunctionEnvironment& environment, MemoryBudget& budget,
           const StopSignal* stop = nullptr, CallNotices* notices = nullptr);
  ~CallSite();

  /// Before the first call.
  void take_hints(CallHints hints);

  /// A SPARQL error is an Operand. Throws only what must end the query: a limit, an unsupported regular expression.
  /// No argument is a temporary of this same site.
  Operand call(std::span<const Operand> arguments) {
    if (scan_) {
      const Operand result = scan_->apply(arguments.front());
      if (result.kind != OperandKind::error) return result;
    }
    return call_function(arguments);
  }
  /// For a site of `=`, `!=`, `<`, `<=`, `>` or `>=`: its result, if the Values alone tell it.
  std::optional<bool> compare_without_decoding(Value left, Value right) const;

 private:
  struct State;

  Operand call_function(std::span<const Operand> arguments);

  std::unique_ptr<State> state_;
  std::unique_ptr<functions::TextScan> scan_;
};

/// The effective boolean value, or nothing for an error.
std::optional<bool> effective_boolean(Operand operand, const TermTable& terms);

}  // namespace asterism
