#include <compare>

#include "frontend/values/sort_order.h"
#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/values/operand_reader.h"

namespace asterism::functions {
namespace {

/// `small` is the Value chosen so far.
class ChoiceAggregator final : public Aggregator {
 public:
  ChoiceAggregator(AggregateFunction function, TermTable& terms) : function_(function), terms_(terms) {}

  void add(AggregateState& state, Operand operand, uint64_t /*times*/) override {
    if (is_error(operand)) return;
    // Only a winner is interned, or the table would grow with each row.
    if (state.small == unbound || beats(operand, state.small)) state.small = terms_.materialize(operand);
  }
  void merge(AggregateState& into, AggregateState& from) override { add(into, {OperandKind::value, from.small}, 1); }
  void encode(const AggregateState& state, std::string& out) const override { terms_.encode(state.small, out); }
  void merge_encoded(AggregateState& into, ByteReader& in) override {
    add(into, {OperandKind::value, terms_.read_encoded(in)}, 1);
  }
  Value finish(const AggregateState& state) override { return state.small; }

 private:
  bool beats(Operand operand, Value chosen) {
    if (function_ == AggregateFunction::sample) return false;
    const std::strong_ordering order = compare(operand, chosen);
    return function_ == AggregateFunction::min ? order < 0 : order > 0;
  }

  std::strong_ordering compare(Operand operand, Value chosen) {
    if (operand.kind == OperandKind::value) return terms_.compare(operand.bits, chosen);
    candidate_.load(operand, terms_);
    chosen_.load({OperandKind::value, chosen}, terms_);
    if (candidate_.temporal() != nullptr || chosen_.temporal() != nullptr)
      return compare_sorted_terms(candidate_.term(), chosen_.term());
    if (const auto order = candidate_.term_class() <=> chosen_.term_class(); order != 0) return order;
    if (candidate_.is(TermClass::numeric)) {
      if (const auto order = xsd::compare_exactly(candidate_.number(), chosen_.number()); order != 0) return order;
    }
    return candidate_.term() == chosen_.term() ? std::strong_ordering::equal
                                               : compare_terms(candidate_.term(), chosen_.term());
  }

  AggregateFunction function_;
  TermTable& terms_;
  OperandReader candidate_;
  OperandReader chosen_;
};

}  // namespace

std::unique_ptr<Aggregator> make_choice(AggregateFunction function, TermTable& terms) {
  return std::make_unique<ChoiceAggregator>(function, terms);
}

}  // namespace asterism::functions
