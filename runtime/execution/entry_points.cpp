#include "runtime/program/entry_points.h"

#include <array>
#include <vector>

#include <atomic>
#include "runtime/execution/served.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::entry {
namespace {

Operand operand_of(uint64_t kind, uint64_t bits) { return {static_cast<OperandKind>(kind), bits}; }

}  // namespace

uint64_t* add_group(GroupSlots* groups, uint64_t hash, const Value* keys) {
  return served([&] { return static_cast<GroupTable*>(groups)->entry_for(hash, keys); });
}

void accumulate(GroupSlots* groups, uint64_t aggregate, AggregateState* state, uint64_t kind, uint64_t bits,
                uint64_t times) {
  served(
      [&] { static_cast<GroupTable*>(groups)->accumulators()[aggregate].add(*state, operand_of(kind, bits), times); });
}

void too_many_rows() {
  served([] { throw Error(ErrorKind::limit, "an aggregate runs over more than 2^64 rows"); });
}

const uint8_t* traverse(WalkView* walk, uint64_t component) {
  auto* site = static_cast<WalkSite*>(walk);
  return served([&] { return site->found(site->compound.ranges(static_cast<uint32_t>(component))); });
}

uint64_t traverse_to(WalkView* walk, uint64_t component, uint64_t target) {
  return served([&] { return static_cast<WalkSite*>(walk)->compound.reaches(component, target) ? 1 : 0; });
}

const uint8_t* traverse_sets(WalkView* walk, const uint32_t* sets) {
  auto* site = static_cast<WalkSite*>(walk);
  return served([&] { return site->found(site->interior.ranges(std::span(sets + 1, sets[0]))); });
}

const Value* list_ends(EndsView* ends, Value source) {
  return served([&] { return static_cast<EndsSite*>(ends)->list(source); });
}

uint64_t has_end(EndsView* ends, Value source, Value target) {
  return served([&] { return static_cast<EndsSite*>(ends)->has(source, target) ? 1 : 0; });
}

void start_paths(PathsView* paths, Value graph, Value subject, Value object) {
  served([&] { static_cast<paths::ShortestPaths*>(paths)->start(graph, subject, object); });
}

uint64_t next_paths(PathsView* paths) {
  return served([&] { return static_cast<paths::ShortestPaths*>(paths)->next(); });
}

void call(CallSite* site, Operand* arguments, uint64_t count) {
  served([&] {
    const Operand result = site->call({arguments, count});
    // Copied as a whole, it would be read as one vector just after its halves were written, which stalls.
    arguments[0].kind = result.kind;
    std::atomic_signal_fence(std::memory_order_seq_cst);
    arguments[0].bits = result.bits;
  });
}

Value materialize(TermTable* terms, uint64_t kind, uint64_t bits) {
  return served([&] { return terms->materialize(operand_of(kind, bits)); });
}

uint64_t truth(const TermTable* terms, uint64_t kind, uint64_t bits) {
  const std::optional<bool> value = served([&] { return effective_boolean(operand_of(kind, bits), *terms); });
  return !value ? 2 : *value ? 1 : 0;
}

uint64_t compare(CallSite* site, uint64_t left_kind, uint64_t left_bits, uint64_t right_kind, uint64_t right_bits) {
  const Operand left = operand_of(left_kind, left_bits);
  const Operand right = operand_of(right_kind, right_bits);
  return served([&]() -> uint64_t {
    if (left.kind == OperandKind::value && right.kind == OperandKind::value) {
      if (const std::optional<bool> holds = site->compare_without_decoding(left.bits, right.bits)) return *holds;
    }
    const Operand result = site->call(std::array{left, right});
    return result.kind == OperandKind::boolean ? result.bits : 2;
  });
}

void remember(MemoSlots* memo, uint64_t key, uint64_t kind, uint64_t bits) {
  served([&] { static_cast<TermMemo*>(memo)->remember(key, operand_of(kind, bits)); });
}

Value materialize_remembered(MemoSlots* memo, uint64_t key) {
  return served([&] { return static_cast<TermMemo*>(memo)->materialize(key); });
}

uint64_t annotation_key(const TermTable* terms, Value value) {
  if (value == unbound || value >= terms->view().first_late()) return value;
  const uint64_t code = served([&] { return terms->dictionary().literals().annotation_code(value); });
  return code != 0 ? code | MemoSlots::annotation_tag : value;
}

Value tuple(TermTable* terms, const Value* values, uint64_t count) {
  return served([&] {
    std::string text;
    for (uint64_t i = 0; i < count; ++i) terms->encode(values[i], text);
    return terms->intern({TermKind::blank, text});
  });
}

std::span<const Symbol> symbols() {
  static const std::array own{
      symbol("asterism.add_group", &add_group),
      symbol("asterism.accumulate", &accumulate),
      symbol("asterism.too_many_rows", &too_many_rows),
      symbol("asterism.traverse", &traverse),
      symbol("asterism.traverse_to", &traverse_to),
      symbol("asterism.traverse_sets", &traverse_sets),
      symbol("asterism.list_ends", &list_ends),
      symbol("asterism.has_end", &has_end),
      symbol("asterism.start_paths", &start_paths),
      symbol("asterism.next_paths", &next_paths),
      symbol("asterism.call", &call),
      symbol("asterism.materialize", &materialize),
      symbol("asterism.truth", &truth),
      symbol("asterism.compare", &compare),
      symbol("asterism.remember", &remember),
      symbol("asterism.materialize_remembered", &materialize_remembered),
      symbol("asterism.annotation_key", &annotation_key),
      symbol("asterism.tuple", &tuple),
  };
  static const std::vector<Symbol> all = [] {
    std::vector<Symbol> list = row_symbols();
    list.insert(list.end(), own.begin(), own.end());
    return list;
  }();
  return all;
}

}  // namespace asterism::entry
