#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "frontend/bytes.h"
#include "frontend/sparql/function.h"
#include "runtime/values/term_table.h"

namespace asterism {
namespace functions {
class Aggregator;
}

struct AggregateSpec {
  AggregateFunction function = AggregateFunction::count;
  bool distinct = false;
  std::string separator;
  AggregatePhase phase = AggregatePhase::whole;
};

/// One aggregate's state in one group. It starts as zeros, may be moved as bytes, and needs no destructor.
///
/// Without DISTINCT, generated code makes these changes itself, and calls Accumulator::add for the rest:
/// - COUNT adds to `count`.
/// - SUM and AVG of an integer, unless they are `final`, add it to `small`, unless that overflows, and add to `count`.
/// - MIN, MAX and SAMPLE keep a Value in `small`, unbound at first. MIN and MAX compare two stored ids.
struct AggregateState {
  uint64_t count = 0;
  uint64_t small = 0;
  void* rest = nullptr;  ///< Whatever does not fit above. The Accumulator that made it owns it.
};

/// Updates the states of one aggregate. Each thread has its own, and all last until the groups are finished.
class Accumulator {
 public:
  Accumulator(const AggregateSpec& spec, TermTable& terms, MemoryLease& memory);
  ~Accumulator();

  /// Adds the operand `times` times. Errors and unbound values come here too, and follow the standard's rules.
  void add(AggregateState& state, Operand operand, uint64_t times);
  /// `from` may belong to another Accumulator of the same aggregate, and is not used again.
  void merge(AggregateState& into, AggregateState& from);
  /// For a partial state that goes to another rank.
  void encode(const AggregateState& state, std::string& out) const;
  void merge_encoded(AggregateState& into, ByteReader& in);
  /// For a partial state that goes to disk, and outlasts its Accumulator.
  void save(const AggregateState& state, std::string& out) const;
  void merge_saved(AggregateState& into, ByteReader& in);
  /// Unbound for an error.
  Value finish(const AggregateState& state);

 private:
  std::unique_ptr<functions::Aggregator> aggregator_;
};

}  // namespace asterism
