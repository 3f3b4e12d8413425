#include <algorithm>
#include <deque>
#include <utility>

#include "frontend/values/arithmetic.h"
#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/functions/call_result.h"
#include "runtime/values/operand_reader.h"

namespace asterism::functions {
namespace {

/// The part of a sum that is not in `small`. Exact and floating operands are kept apart until the end, so that the
/// order of the rows cannot round the exact ones.
struct PartialSum {
  xsd::Decimal exact;
  double floating = 0;
  xsd::NumericType type = xsd::NumericType::integer;
  uint32_t charged_digits = 0;
};

struct EncodedSum {
  uint64_t count = 0;
  uint64_t small = 0;
  bool failed = false;
  xsd::NumericType type = xsd::NumericType::integer;
  double floating = 0;
  std::string exact;  ///< Empty if there is no PartialSum.
};

class SumAggregator final : public Aggregator {
 public:
  SumAggregator(AggregateFunction function, TermTable& terms, MemoryLease& memory)
      : function_(function), terms_(terms), memory_(memory), result_(memory) {}

  void add(AggregateState& state, Operand operand, uint64_t times) override {
    if (has_failed(state)) return;
    if (is_error(operand)) return mark_failed(state);
    reader_.load(operand, terms_);
    if (!reader_.is(TermClass::numeric)) return mark_failed(state);
    add_to_count(state, times);
    const xsd::Number& number = reader_.number();
    if (number.type == xsd::NumericType::integer) {
      const std::optional<int64_t> small = number.exact.to_int64();
      int64_t product = 0;
      if (small && !__builtin_mul_overflow(*small, times, &product)) return add_small(state, product);
    }
    add_part(state, {times == 1 ? number.exact : number.exact * xsd::Decimal(times),
                     number.floating * static_cast<double>(times), number.type});
  }

  void merge(AggregateState& into, AggregateState& from) override {
    if (has_failed(into) || has_failed(from)) return mark_failed(into);
    add_to_count(into, from.count);
    if (into.rest == nullptr) {
      into.rest = from.rest;
    } else if (from.rest != nullptr) {
      add_part(into, *part_of(from));
    }
    add_small(into, static_cast<int64_t>(from.small));
  }

  void encode(const AggregateState& state, std::string& out) const override {
    EncodedSum encoded{state.count, state.small, has_failed(state)};
    if (const PartialSum* part = part_of(state)) {
      encoded.type = part->type;
      encoded.floating = part->floating;
      part->exact.append_to(encoded.exact);
    }
    append_bytes(out, encoded);
  }

  void merge_encoded(AggregateState& into, ByteReader& in) override {
    const auto encoded = in.read<EncodedSum>();
    if (has_failed(into) || encoded.failed) return mark_failed(into);
    add_to_count(into, encoded.count);
    add_small(into, static_cast<int64_t>(encoded.small));
    if (const auto exact = xsd::Decimal::parse(encoded.exact)) add_part(into, {*exact, encoded.floating, encoded.type});
  }

  Value finish(const AggregateState& state) override {
    if (has_failed(state)) return unbound;
    xsd::Number total = xsd::Number::of_integer(static_cast<int64_t>(state.small));
    if (const PartialSum* part = part_of(state)) {
      total = {total.exact + part->exact, 0, part->type};
      if (!total.is_exact()) {
        total = *xsd::convert(xsd::Number::of_double(total.exact.to_double() + part->floating), part->type);
      }
    }
    if (function_ == AggregateFunction::avg && state.count != 0) {
      total = *xsd::divide(total, xsd::Number::of_integer(state.count));
    }
    return terms_.materialize(result_.number(total));
  }

  void discard(AggregateState& state) override {
    if (PartialSum* part = part_of(state)) {
      *part = {.charged_digits = part->charged_digits};
      spare_ = part;
    }
  }

 private:
  static constexpr size_t parts_per_charge = 64;

  static PartialSum* part_of(const AggregateState& state) {
    return has_failed(state) ? nullptr : static_cast<PartialSum*>(state.rest);
  }

  void add_small(AggregateState& state, int64_t number) {
    int64_t sum = 0;
    if (__builtin_add_overflow(static_cast<int64_t>(state.small), number, &sum)) {
      add_part(state, {xsd::Decimal(static_cast<int64_t>(state.small))});
      sum = number;
    }
    state.small = static_cast<uint64_t>(sum);
  }

  void add_part(AggregateState& state, const PartialSum& more) {
    if (state.rest == nullptr) state.rest = new_part();
    auto& part = *static_cast<PartialSum*>(state.rest);
    part.type = std::max(part.type, more.type);
    part.floating += more.floating;
    if (more.exact.sign() == 0) return;
    part.exact = part.exact + more.exact;
    if (const size_t digits = part.exact.allocated_bytes(); digits > part.charged_digits) {
      memory_.grow(2 * digits - part.charged_digits);
      part.charged_digits = static_cast<uint32_t>(2 * digits);
    }
  }

  PartialSum* new_part() {
    if (spare_ != nullptr) return std::exchange(spare_, nullptr);
    if (parts_.size() % parts_per_charge == 0) memory_.grow(parts_per_charge * sizeof(PartialSum));
    return &parts_.emplace_back();
  }

  AggregateFunction function_;
  TermTable& terms_;
  MemoryLease& memory_;
  OperandReader reader_;
  CallResult result_;
  std::deque<PartialSum> parts_;
  PartialSum* spare_ = nullptr;
};

}  // namespace

std::unique_ptr<Aggregator> make_sum(AggregateFunction function, TermTable& terms, MemoryLease& memory) {
  return std::make_unique<SumAggregator>(function, terms, memory);
}

}  // namespace asterism::functions
