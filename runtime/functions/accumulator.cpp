#include "runtime/functions/accumulator.h"

#include <array>
#include <utility>

#include "runtime/functions/aggregates/aggregator.h"

namespace asterism {
namespace {

std::unique_ptr<functions::Aggregator> make_aggregator(const AggregateSpec& spec, TermTable& terms,
                                                       MemoryLease& memory) {
  std::unique_ptr<functions::Aggregator> plain;
  switch (spec.function) {
    case AggregateFunction::count: plain = functions::make_count(terms); break;
    case AggregateFunction::sum:
    case AggregateFunction::avg: plain = functions::make_sum(spec, terms, memory); break;
    case AggregateFunction::group_concat: plain = functions::make_group_concat(spec.separator, terms, memory); break;
    // DISTINCT changes nothing for these.
    case AggregateFunction::min:
    case AggregateFunction::max:
    case AggregateFunction::sample: return functions::make_choice(spec.function, terms);
  }
  if (!spec.distinct) return plain;
  return functions::make_distinct(spec.function, std::move(plain), terms, memory);
}

}  // namespace

Accumulator::Accumulator(const AggregateSpec& spec, TermTable& terms, MemoryLease& memory)
    : aggregator_(make_aggregator(spec, terms, memory)) {}

Accumulator::~Accumulator() = default;

void Accumulator::add(AggregateState& state, Operand operand, uint64_t times) {
  if (times != 0) aggregator_->add(state, operand, times);
}

void Accumulator::merge(AggregateState& into, AggregateState& from) { aggregator_->merge(into, from); }
void Accumulator::encode(const AggregateState& state, std::string& out) const { aggregator_->encode(state, out); }
void Accumulator::merge_encoded(AggregateState& into, ByteReader& in) { aggregator_->merge_encoded(into, in); }

void Accumulator::save(const AggregateState& state, std::string& out) const {
  const bool has_rest = state.rest != nullptr;
  out.push_back(has_rest ? 1 : 0);
  if (has_rest) return encode(state, out);
  const std::array words{state.count, state.small};
  out.append(reinterpret_cast<const char*>(words.data()), sizeof words);
}

void Accumulator::merge_saved(AggregateState& into, ByteReader& in) {
  const bool has_rest = in.read<bool>();
  if (has_rest) return merge_encoded(into, in);
  AggregateState saved{.count = in.read<uint64_t>(), .small = in.read<uint64_t>()};
  merge(into, saved);
}

Value Accumulator::finish(const AggregateState& state) { return aggregator_->finish(state); }

}  // namespace asterism
