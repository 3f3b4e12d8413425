#include "frontend/vocabulary.h"
#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/values/temporary.h"

namespace asterism::functions {
namespace {

class CountAggregator final : public Aggregator {
 public:
  explicit CountAggregator(TermTable& terms) : terms_(terms) {}

  void add(AggregateState& state, Operand operand, uint64_t times) override {
    if (!is_error(operand)) add_to_count(state, times);
  }
  void merge(AggregateState& into, AggregateState& from) override { add_to_count(into, from.count); }
  void encode(const AggregateState& state, std::string& out) const override { append_bytes(out, state.count); }
  void merge_encoded(AggregateState& into, ByteReader& in) override { add_to_count(into, in.read<uint64_t>()); }

  Value finish(const AggregateState& state) override {
    if (state.count <= INT64_MAX) return terms_.of_integer(static_cast<int64_t>(state.count));
    return terms_.intern({TermKind::literal, std::to_string(state.count), vocabulary::xsd_integer});
  }

 private:
  TermTable& terms_;
};

}  // namespace

std::unique_ptr<Aggregator> make_count(TermTable& terms) { return std::make_unique<CountAggregator>(terms); }

}  // namespace asterism::functions
