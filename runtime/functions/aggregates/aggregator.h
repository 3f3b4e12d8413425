#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "frontend/error.h"
#include "runtime/functions/accumulator.h"

namespace asterism::functions {

/// One kind of aggregate. Its methods are those of Accumulator, and `times` is never 0.
class Aggregator {
 public:
  virtual ~Aggregator() = default;
  virtual void add(AggregateState& state, Operand operand, uint64_t times) = 0;
  virtual void merge(AggregateState& into, AggregateState& from) = 0;
  virtual void encode(const AggregateState& state, std::string& out) const = 0;
  virtual void merge_encoded(AggregateState& into, ByteReader& in) = 0;
  virtual Value finish(const AggregateState& state) = 0;
  /// Lets the memory of a state that is not used again serve another.
  virtual void discard(AggregateState& /*state*/) {}
};

std::unique_ptr<Aggregator> make_count(TermTable& terms);
/// SUM or AVG.
std::unique_ptr<Aggregator> make_sum(const AggregateSpec& spec, TermTable& terms, MemoryLease& memory);
/// MIN, MAX or SAMPLE.
std::unique_ptr<Aggregator> make_choice(AggregateFunction function, TermTable& terms);
std::unique_ptr<Aggregator> make_group_concat(const std::string& separator, TermTable& terms, MemoryLease& memory);
/// Collects a group's different values, and gives them to `inner` when the group is finished.
std::unique_ptr<Aggregator> make_distinct(AggregateFunction function, std::unique_ptr<Aggregator> inner,
                                          TermTable& terms, MemoryLease& memory);

[[noreturn]] inline void throw_too_many_solutions() {
  throw Error(ErrorKind::limit, "a group has 2^64 or more solutions");
}

inline void add_to_count(AggregateState& state, uint64_t times) {
  if (__builtin_add_overflow(state.count, times, &state.count)) throw_too_many_solutions();
}

/// A state whose result is an error has this address as its `rest`.
inline char failure_mark = 0;
inline bool has_failed(const AggregateState& state) { return state.rest == &failure_mark; }
inline void mark_failed(AggregateState& state) { state.rest = &failure_mark; }

}  // namespace asterism::functions
