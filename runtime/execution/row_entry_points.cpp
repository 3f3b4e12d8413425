#include "runtime/program/row_entry_points.h"

#include "runtime/collectors/sorted_table.h"
#include "runtime/execution/served.h"
#include "runtime/joins/intersection.h"
#include "runtime/rows/owner.h"

namespace asterism::entry {

void flush(OutputSlot* slot) {
  served([&] { Lane::current().flush(*slot); });
}

uint64_t pass_on(uint64_t kind, uint64_t bits) {
  return served([&] { return Lane::current().pass_on({static_cast<OperandKind>(kind), bits}); });
}

void read_passing(uint64_t cell, Operand* operand, void* room) {
  *operand = served([&]() -> Operand {
    if (!PassingTerms::is_passing(cell)) return {OperandKind::value, cell};
    const TermView term = Lane::current().input().passing->term(cell);
    size_t bytes = passing_room;
    void* const place = std::align(alignof(TemporaryTerm), sizeof(TemporaryTerm), room, bytes);
    // It has no number, and so nothing that a destructor would free.
    return (new (place) TemporaryTerm{.term_class = classify(term), .term = term})->operand();
  });
}

uint64_t shard_of(const TermTable* terms, Value value, uint64_t shards) { return owner_of(value, *terms, shards); }

uint64_t large_count(const TermTable* terms, Value count) {
  return served([&] {
    std::string scratch;
    return uint64_t{std::stoull(std::string(terms->resolve(count, scratch).text))};
  });
}

const Runs* changed_runs(const RunsLayer* layer, uint64_t key) {
  return served([&] { return &layer->runs_for(key); });
}

uint64_t list_common(Intersection* state, uint64_t done) { return list_common_ids(*state, done); }

uint64_t count_common(Intersection* state) { return count_common_ids(*state); }

void grow_tally(TallySlots* tally) {
  served([&] { static_cast<IdTally*>(tally)->grow(); });
}

uint64_t equality_words(const TermTable* terms, Value value, uint64_t probes, uint64_t* words) {
  return served([&] {
    return equality_words_of(value, *terms, probes != 0,
                             std::span<uint64_t, most_equality_words>(words, most_equality_words));
  });
}

void find_band(const SortedTableView* table, BandProbe* probe) {
  served([&] { static_cast<const SortedTable*>(table)->find(*probe); });
}

std::vector<Symbol> row_symbols() {
  return {
      symbol("asterism.flush", &flush),
      symbol("asterism.pass_on", &pass_on),
      symbol("asterism.read_passing", &read_passing),
      symbol("asterism.shard_of", &shard_of),
      symbol("asterism.large_count", &large_count),
      symbol("asterism.changed_runs", &changed_runs),
      symbol("asterism.list_common", &list_common),
      symbol("asterism.count_common", &count_common),
      symbol("asterism.grow_tally", &grow_tally),
      symbol("asterism.equality_words", &equality_words),
      symbol("asterism.find_band", &find_band),
  };
}

}  // namespace asterism::entry
