#include "runtime/program/entry_points.h"

#include <array>

#include "runtime/execution/lane.h"
#include "runtime/rows/owner.h"

namespace asterism::entry {
namespace {

template <class Action>
auto served(const Action& action) {
  return Lane::current().serve(action);
}

Operand operand_of(uint64_t kind, uint64_t bits) { return {static_cast<OperandKind>(kind), bits}; }

template <class Function>
Symbol symbol(const char* name, Function* function) {
  return {name, reinterpret_cast<const void*>(function)};
}

}  // namespace

void flush(OutputSlot* slot) {
  served([&] { Lane::current().flush(*slot); });
}

uint64_t shard_of(const TermTable* terms, Value value, uint64_t shards) { return owner_of(value, *terms, shards); }

uint64_t* add_group(GroupSlots* groups, uint64_t hash, const Value* keys) {
  return served([&] { return static_cast<GroupTable*>(groups)->entry_for(hash, keys); });
}

void accumulate(GroupSlots* groups, uint64_t aggregate, AggregateState* state, uint64_t kind, uint64_t bits,
                uint64_t times) {
  served([&] { static_cast<GroupTable*>(groups)->accumulator(aggregate).add(*state, operand_of(kind, bits), times); });
}

void too_many_rows() {
  served([] { throw Error(ErrorKind::limit, "an aggregate runs over more than 2^64 rows"); });
}

const ComponentRange* traverse(WalkView* walk, uint64_t component) {
  auto* site = static_cast<WalkSite*>(walk);
  return served([&] { return site->found(site->compound.ranges(static_cast<uint32_t>(component))); });
}

uint64_t traverse_to(WalkView* walk, uint64_t component, uint64_t target) {
  return served([&] { return static_cast<WalkSite*>(walk)->compound.reaches(component, target) ? 1 : 0; });
}

const ComponentRange* traverse_sets(WalkView* walk, const uint32_t* sets) {
  auto* site = static_cast<WalkSite*>(walk);
  return served([&] { return site->found(site->interior.ranges(std::span(sets + 1, sets[0]))); });
}

void call(CallSite* site, Operand* arguments, uint64_t count) {
  served([&] { arguments[0] = site->call({arguments, count}); });
}

Value materialize(TermTable* terms, uint64_t kind, uint64_t bits) {
  return served([&] { return terms->materialize(operand_of(kind, bits)); });
}

uint64_t truth(const TermTable* terms, uint64_t kind, uint64_t bits) {
  const std::optional<bool> value = served([&] { return effective_boolean(operand_of(kind, bits), *terms); });
  return !value ? 2 : *value ? 1 : 0;
}

Value tuple(TermTable* terms, const Value* values, uint64_t count) {
  return served([&] {
    std::string text;
    for (uint64_t i = 0; i < count; ++i) terms->encode(values[i], text);
    return terms->intern({TermKind::blank, text});
  });
}

std::span<const Symbol> symbols() {
  static const std::array all{
      symbol("asterism.flush", &flush),
      symbol("asterism.shard_of", &shard_of),
      symbol("asterism.add_group", &add_group),
      symbol("asterism.accumulate", &accumulate),
      symbol("asterism.too_many_rows", &too_many_rows),
      symbol("asterism.traverse", &traverse),
      symbol("asterism.traverse_to", &traverse_to),
      symbol("asterism.traverse_sets", &traverse_sets),
      symbol("asterism.call", &call),
      symbol("asterism.materialize", &materialize),
      symbol("asterism.truth", &truth),
      symbol("asterism.tuple", &tuple),
  };
  return all;
}

}  // namespace asterism::entry
