#include <algorithm>
#include <bit>
#include <string_view>
#include <utility>

#include "runtime/functions/aggregates/aggregator.h"
#include "runtime/functions/aggregates/block_pool.h"
#include "runtime/functions/call_result.h"
#include "runtime/values/operand_reader.h"

namespace asterism::functions {
namespace {

/// `rest` is the text, with a separator before each item, and `small` is its size.
///
/// While a group's only item is a plain string, `count` is that Value and there is no text. The string is then the
/// result as it stands, and is neither copied nor interned.
class GroupConcatAggregator final : public Aggregator {
 public:
  GroupConcatAggregator(std::string separator, TermTable& terms, MemoryLease& memory)
      : separator_(std::move(separator)), terms_(terms), pool_(memory) {}

  void add(AggregateState& state, Operand operand, uint64_t times) override {
    if (has_failed(state)) return;
    if (is_error(operand)) return fail(state);
    reader_.load(operand, terms_);
    if (reader_.is(TermClass::blank)) return fail(state);
    if (is_empty(state) && times == 1 && reader_.is(TermClass::string) && reader_.value() != unbound) {
      state.count = reader_.value();
      return;
    }
    write_only_item(state);
    write_item(state, reader_.text(), times);
  }

  void merge(AggregateState& into, AggregateState& from) override {
    if (is_empty(into)) {
      into = from;
      return;
    }
    write_only_item(from);
    add_items(into, has_failed(from), text_of(from));
    discard(from);
  }

  void encode(const AggregateState& state, std::string& out) const override {
    std::string items(text_of(state));
    if (std::string scratch; state.count != unbound)
      items.append(separator_).append(terms_.resolve(state.count, scratch).text);
    append_bytes(out, has_failed(state));
    append_bytes(out, items);
  }

  void merge_encoded(AggregateState& into, ByteReader& in) override {
    const bool failed = in.read<bool>();
    add_items(into, failed, in.read<std::string>());
  }

  Value finish(const AggregateState& state) override {
    if (has_failed(state)) return unbound;
    if (state.count != unbound) return state.count;
    return terms_.intern({TermKind::literal, state.small == 0 ? "" : text_of(state).substr(separator_.size())});
  }

  void discard(AggregateState& state) override {
    if (!has_failed(state)) pool_.give_back(state.rest, capacity_for(state.small));
    state = {};
  }

 private:
  static uint64_t capacity_for(uint64_t size) { return std::bit_ceil(std::max<uint64_t>(size, 32)); }
  static std::string_view text_of(const AggregateState& state) {
    return {static_cast<const char*>(state.rest), state.small};
  }

  static bool is_empty(const AggregateState& state) { return state.rest == nullptr && state.count == unbound; }

  void write_only_item(AggregateState& state) {
    if (state.count == unbound) return;
    only_item_.load({OperandKind::value, std::exchange(state.count, unbound)}, terms_);
    write_item(state, only_item_.text(), 1);
  }

  void write_item(AggregateState& state, std::string_view text, uint64_t times) {
    const uint64_t item_size = separator_.size() + text.size();
    if (item_size == 0) return;
    uint64_t bytes = 0;
    if (__builtin_mul_overflow(item_size, times, &bytes)) bytes = UINT64_MAX;
    char* out = extend(state, bytes);
    for (; times > 0; --times) out = std::ranges::copy(text, std::ranges::copy(separator_, out).out).out;
  }

  void fail(AggregateState& state) {
    discard(state);
    mark_failed(state);
  }

  void add_items(AggregateState& state, bool failed, std::string_view items) {
    if (failed || has_failed(state)) return fail(state);
    write_only_item(state);
    std::ranges::copy(items, extend(state, items.size()));
  }

  /// Returns the place of the new bytes.
  char* extend(AggregateState& state, uint64_t bytes) {
    require_string_within_limit(bytes);
    const uint64_t size = state.small + bytes;
    if (state.rest == nullptr || size > capacity_for(state.small)) {
      require_string_within_limit(size);
      auto* block = static_cast<char*>(pool_.take(capacity_for(size)));
      std::ranges::copy(text_of(state), block);
      pool_.give_back(std::exchange(state.rest, block), capacity_for(state.small));
    }
    return static_cast<char*>(state.rest) + std::exchange(state.small, size);
  }

  std::string separator_;
  TermTable& terms_;
  BlockPool pool_;
  OperandReader reader_;
  OperandReader only_item_;
};

}  // namespace

std::unique_ptr<Aggregator> make_group_concat(const std::string& separator, TermTable& terms, MemoryLease& memory) {
  return std::make_unique<GroupConcatAggregator>(separator, terms, memory);
}

}  // namespace asterism::functions
