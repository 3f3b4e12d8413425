#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <utility>

#include "frontend/values/arithmetic.h"
#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/functions/aggregates/duration_sum.h"
#include "runtime/functions/call_result.h"
#include "runtime/values/computed_terms.h"
#include "runtime/values/operand_reader.h"
#include "runtime/values/value_arena.h"

namespace asterism::functions {
namespace {

/// The part of a sum that is not in `small`. Exact and floating operands are kept apart until the end, so that the
/// order of the rows cannot round the exact ones.
struct SumRest {
  xsd::Decimal exact;
  int64_t millionths = 0;  ///< Exact too, and much cheaper to add to.
  double floating = 0;
  xsd::NumericType type = xsd::NumericType::integer;
  uint32_t charged_digits = 0;
  DurationSum durations;  ///< Their seconds are in `exact`.
};

/// A state as bytes, for another rank or for a partial result. The digits of `SumRest::exact` follow, unless it is 0.
/// It has no padding, so equal states have equal bytes.
struct PackedSum {
  uint64_t count = 0;
  int64_t small = 0;
  int64_t millionths = 0;
  double floating = 0;
  uint32_t type = 0;
  uint32_t failed = 0;
  DurationSum durations;
};

constexpr int64_t millionths_scale = 6;

class SumAggregator final : public Aggregator {
 public:
  SumAggregator(const AggregateSpec& spec, TermTable& terms, MemoryLease& memory)
      : function_(spec.function), phase_(spec.phase), terms_(terms), memory_(memory), result_(memory) {}
  SumAggregator(const SumAggregator&) = delete;
  SumAggregator& operator=(const SumAggregator&) = delete;
  ~SumAggregator() override {
    while (last_rest_ != nullptr) std::destroy_at(std::exchange(last_rest_, last_rest_->previous));
  }

  void add(AggregateState& state, Operand operand, uint64_t times) override {
    if (has_failed(state)) return;
    if (is_error(operand)) return mark_failed(state);
    if (phase_ == AggregatePhase::final) return add_packed(state, packed_in(operand.bits), times);
    if (operand.kind != OperandKind::floating && operand.kind != OperandKind::single)
      return add_term(state, operand, times);
    add_to_count(state, times);
    const auto type = operand.kind == OperandKind::single ? xsd::NumericType::float32 : xsd::NumericType::float64;
    add_floating(state, std::bit_cast<double>(operand.bits), type, times);
  }

  void merge(AggregateState& into, AggregateState& from) override {
    if (has_failed(into) || has_failed(from)) return mark_failed(into);
    add_to_count(into, from.count);
    if (into.rest == nullptr) {
      into.rest = from.rest;
    } else if (const SumRest* rest = rest_of(from)) {
      add_floating(into, rest->floating, rest->type, 1);
      add_millionths(into, rest->millionths, 1);
      add_exact(into, rest->exact, 1);
      rest_of(into)->durations.add(rest->durations, 1);
    }
    add_integer(into, static_cast<int64_t>(from.small), 1);
  }

  void encode(const AggregateState& state, std::string& out) const override { append_bytes(out, pack(state)); }

  void merge_encoded(AggregateState& into, ByteReader& in) override { add_packed(into, in.read<std::string>(), 1); }

  Value finish(const AggregateState& state) override {
    // No label in data has such bytes, so the blank node is never a stored one.
    if (phase_ == AggregatePhase::partial) return terms_.intern({TermKind::blank, pack(state)});
    if (has_failed(state)) return unbound;
    if (const SumRest* rest = rest_of(state); rest != nullptr && rest->durations.count != 0) {
      const auto sum = rest->durations.finish(rest->exact, state.count, function_ == AggregateFunction::avg);
      return sum ? terms_.intern({TermKind::literal, sum->text, xsd::datatype_of(sum->type)}) : unbound;
    }
    xsd::Number total = xsd::Number::of_integer(static_cast<int64_t>(state.small));
    if (const SumRest* rest = rest_of(state)) {
      total = {total.exact + rest->exact, 0, rest->type};
      if (rest->millionths != 0) total.exact = total.exact + xsd::Decimal(rest->millionths, millionths_scale);
      if (!total.is_exact()) {
        total = *xsd::convert(xsd::Number::of_double(total.exact.to_double() + rest->floating), rest->type);
      }
    }
    if (function_ == AggregateFunction::avg && state.count != 0) {
      total = *xsd::divide(total, xsd::Number::of_integer(state.count));
    }
    return terms_.materialize(result_.number(total));
  }

  void discard(AggregateState& state) override {
    if (SumRest* rest = rest_of(state)) {
      *rest = {.charged_digits = rest->charged_digits};
      spare_ = rest;
    }
  }

 private:
  /// Rests lie in an arena, which can go to disk. The list is for their destructors.
  struct ListedRest {
    SumRest rest;
    ListedRest* previous = nullptr;
  };

  static SumRest* rest_of(const AggregateState& state) {
    return has_failed(state) ? nullptr : static_cast<SumRest*>(state.rest);
  }

  static std::string pack(const AggregateState& state) {
    PackedSum packed{.count = state.count, .small = static_cast<int64_t>(state.small), .failed = has_failed(state)};
    std::string bytes(sizeof packed, '\0');
    if (const SumRest* rest = rest_of(state)) {
      packed.millionths = rest->millionths;
      packed.floating = rest->floating;
      packed.durations = rest->durations;
      packed.type = static_cast<uint32_t>(rest->type);
      if (rest->exact.sign() != 0) rest->exact.append_to(bytes);
    }
    std::memcpy(bytes.data(), &packed, sizeof packed);
    return bytes;
  }

  static std::string_view packed_in(Value partial) {
    return is_interned(partial) ? ComputedTerm::of(partial).text() : std::string_view();
  }

  void add_packed(AggregateState& state, std::string_view bytes, uint64_t times) {
    PackedSum packed;
    if (bytes.size() < sizeof packed) throw Error(ErrorKind::internal, "a sum got something else than a partial sum");
    std::memcpy(&packed, bytes.data(), sizeof packed);
    if (has_failed(state) || packed.failed != 0) return mark_failed(state);
    uint64_t rows = 0;
    if (__builtin_mul_overflow(packed.count, times, &rows)) throw_too_many_solutions();
    add_to_count(state, rows);
    add_integer(state, packed.small, times);
    if (const auto type = static_cast<xsd::NumericType>(packed.type); type != xsd::NumericType::integer) {
      add_floating(state, packed.floating, type, times);
      add_millionths(state, packed.millionths, times);
    }
    if (packed.durations.count != 0) promote(state, xsd::NumericType::integer).durations.add(packed.durations, times);
    if (bytes.size() > sizeof packed) add_exact(state, xsd::Decimal::parse(bytes.substr(sizeof packed)).value(), times);
  }

  void add_term(AggregateState& state, Operand operand, uint64_t times) {
    const SmallNumber small = operand.kind == OperandKind::value ? terms_.small_number(operand.bits) : SmallNumber{};
    if (small.kind == SmallNumber::Kind::floating) {
      add_floating(state, std::bit_cast<double>(small.bits), xsd::NumericType::float64, times);
    } else if (small.kind == SmallNumber::Kind::millionths) {
      promote(state, xsd::NumericType::decimal);
      add_millionths(state, static_cast<int64_t>(small.bits), times);
    } else {
      reader_.load(operand, terms_);
      if (reader_.is(TermClass::numeric)) {
        add_number(state, reader_.number(), times);
      } else if (const xsd::Temporal* time = reader_.temporal(); time != nullptr && time->is_duration()) {
        promote(state, xsd::NumericType::integer).durations.add(DurationSum::of(*time), times);
        add_exact(state, time->duration.seconds, times);
      } else {
        return mark_failed(state);
      }
    }
    add_to_count(state, times);
  }

  void add_number(AggregateState& state, const xsd::Number& number, uint64_t times) {
    if (!number.is_exact()) return add_floating(state, number.floating, number.type, times);
    if (number.type == xsd::NumericType::decimal) {
      promote(state, number.type);
    } else if (const std::optional<int64_t> small = number.exact.to_int64()) {
      return add_integer(state, *small, times);
    }
    add_exact(state, number.exact, times);
  }

  /// False if that overflows, and then the total is as it was.
  static bool try_to_add(int64_t& total, int64_t number, uint64_t times) {
    int64_t sum = 0;
    if (__builtin_mul_overflow(number, times, &sum) || __builtin_add_overflow(total, sum, &sum)) return false;
    total = sum;
    return true;
  }

  void add_integer(AggregateState& state, int64_t number, uint64_t times) {
    auto total = static_cast<int64_t>(state.small);
    if (!try_to_add(total, number, times)) {
      add_exact(state, xsd::Decimal(std::exchange(total, 0)), 1);
      add_exact(state, xsd::Decimal(number), times);
    }
    state.small = static_cast<uint64_t>(total);
  }

  /// The state has a rest.
  void add_millionths(AggregateState& state, int64_t number, uint64_t times) {
    int64_t& total = static_cast<SumRest*>(state.rest)->millionths;
    if (try_to_add(total, number, times)) return;
    add_exact(state, xsd::Decimal(std::exchange(total, 0), millionths_scale), 1);
    add_exact(state, xsd::Decimal(number, millionths_scale), times);
  }

  void add_floating(AggregateState& state, double number, xsd::NumericType type, uint64_t times) {
    promote(state, type).floating += number * static_cast<double>(times);
  }

  void add_exact(AggregateState& state, const xsd::Decimal& number, uint64_t times) {
    if (number.sign() == 0) return;
    SumRest& rest = promote(state, xsd::NumericType::integer);
    rest.exact = rest.exact + (times == 1 ? number : number * xsd::Decimal(times));
    if (const size_t digits = rest.exact.allocated_bytes(); digits > rest.charged_digits) {
      memory_.grow(2 * digits - rest.charged_digits);
      rest.charged_digits = static_cast<uint32_t>(2 * digits);
    }
  }

  /// Gives the state a rest, whose type is at least this one.
  SumRest& promote(AggregateState& state, xsd::NumericType type) {
    if (state.rest == nullptr) state.rest = new_rest();
    auto& rest = *static_cast<SumRest*>(state.rest);
    rest.type = std::max(rest.type, type);
    return rest;
  }

  SumRest* new_rest() {
    if (spare_ != nullptr) return std::exchange(spare_, nullptr);
    last_rest_ = new (arena_.allocate(sizeof(ListedRest), memory_)) ListedRest{.previous = last_rest_};
    return &last_rest_->rest;
  }

  AggregateFunction function_;
  AggregatePhase phase_;
  TermTable& terms_;
  MemoryLease& memory_;
  OperandReader reader_;
  CallResult result_;
  ValueArena arena_;
  ListedRest* last_rest_ = nullptr;
  SumRest* spare_ = nullptr;
};

}  // namespace

std::unique_ptr<Aggregator> make_sum(const AggregateSpec& spec, TermTable& terms, MemoryLease& memory) {
  return std::make_unique<SumAggregator>(spec, terms, memory);
}

}  // namespace asterism::functions
