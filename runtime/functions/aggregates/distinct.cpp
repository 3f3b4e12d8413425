#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/functions/aggregates/block_pool.h"

namespace asterism::functions {
namespace {

/// `rest` is a hash set of `count` Values in `small` slots, at most half full. An empty slot is unbound.
class DistinctAggregator final : public Aggregator {
 public:
  DistinctAggregator(AggregateFunction function, std::unique_ptr<Aggregator> inner, TermTable& terms,
                     MemoryLease& memory)
      : counts_(function == AggregateFunction::count), inner_(std::move(inner)), terms_(terms), pool_(memory) {}

  void add(AggregateState& state, Operand operand, uint64_t /*times*/) override {
    if (has_failed(state)) return;
    const Value value = operand.kind == OperandKind::value ? operand.bits : terms_.materialize(operand);
    if (value != unbound) {
      reserve(state, state.count + 1);
      insert(state, value);
    } else if (!counts_) {
      fail(state);
    }
  }

  void merge(AggregateState& into, AggregateState& from) override {
    if (has_failed(into) || has_failed(from)) {
      fail(into);
    } else {
      if (from.count > into.count) std::swap(into, from);
      // Values that come in the order of their hashes would pile up in a set that grew only as they came.
      reserve(into, into.count + from.count);
      insert_all(into, from);
    }
    discard(from);
  }

  void encode(const AggregateState& state, std::string& out) const override {
    append_bytes(out, has_failed(state));
    append_bytes(out, state.count);
    for (const Value value : slots_of(state)) {
      if (value != unbound) terms_.encode(value, out);
    }
  }

  void merge_encoded(AggregateState& into, ByteReader& in) override {
    if (in.read<bool>()) fail(into);
    const auto count = in.read<uint64_t>();
    if (!has_failed(into)) reserve(into, into.count + count);
    for (uint64_t i = 0; i < count; ++i) {
      const Value value = terms_.read_encoded(in);
      if (!has_failed(into)) insert(into, value);
    }
  }

  Value finish(const AggregateState& state) override {
    if (has_failed(state)) return unbound;
    if (counts_) return inner_->finish({state.count});
    AggregateState folded;
    for (const Value value : slots_of(state)) {
      if (value != unbound) inner_->add(folded, {OperandKind::value, value}, 1);
    }
    const Value result = inner_->finish(folded);
    inner_->discard(folded);
    return result;
  }

  void discard(AggregateState& state) override {
    if (!has_failed(state)) pool_.give_back(state.rest, state.small * sizeof(Value));
    state = {};
  }

 private:
  static std::span<Value> slots_of(const AggregateState& state) {
    return {static_cast<Value*>(state.rest), state.small};
  }

  static void insert(AggregateState& state, Value value) {
    const std::span<Value> slots = slots_of(state);
    // The high bits of a plain product would repeat those by which the rows may have been partitioned.
    const auto product = static_cast<__uint128_t>(value) * 0xD6E8FEB86659FD93;
    const uint64_t hash = (static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64)) * 0x9FB21C651E98DF25;
    uint64_t position = hash >> (64 - std::countr_zero(state.small));
    for (; slots[position] != unbound; position = (position + 1) & (state.small - 1)) {
      if (slots[position] == value) return;
    }
    slots[position] = value;
    ++state.count;
  }

  static void insert_all(AggregateState& into, const AggregateState& from) {
    for (const Value value : slots_of(from)) {
      if (value != unbound) insert(into, value);
    }
  }

  void reserve(AggregateState& state, uint64_t count) {
    if (count * 2 <= state.small) return;
    const uint64_t capacity = std::bit_ceil(std::max<uint64_t>(count * 2, 4));
    AggregateState larger{0, capacity, pool_.take(capacity * sizeof(Value))};
    std::ranges::fill(slots_of(larger), unbound);
    insert_all(larger, state);
    discard(state);
    state = larger;
  }

  void fail(AggregateState& state) {
    discard(state);
    mark_failed(state);
  }

  bool counts_;
  std::unique_ptr<Aggregator> inner_;
  TermTable& terms_;
  BlockPool pool_;
};

}  // namespace

std::unique_ptr<Aggregator> make_distinct(AggregateFunction function, std::unique_ptr<Aggregator> inner,
                                          TermTable& terms, MemoryLease& memory) {
  return std::make_unique<DistinctAggregator>(function, std::move(inner), terms, memory);
}

}  // namespace asterism::functions
