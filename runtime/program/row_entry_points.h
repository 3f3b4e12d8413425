#pragma once

#include <cstdint>
#include <vector>

#include "index/layered_runs.h"
#include "runtime/program/code_views.h"
#include "runtime/program/entry_symbol.h"
#include "runtime/program/join_views.h"
#include "runtime/values/temporary.h"
#include "runtime/values/term_table.h"

// What generated code calls to route and join rows. An entry point that fails, or finds its pipeline halted, does not
// return to that code.
namespace asterism::entry {

void flush(OutputSlot* slot);
/// The cell for an operand in the row that is written next. It may lower the slot's limit.
uint64_t pass_on(uint64_t kind, uint64_t bits);
/// Makes an operand of a word of the input that may be a passing cell. A temporary is put in `room`.
void read_passing(uint64_t cell, Operand* operand, void* room);
/// The bytes of that room, which need not be aligned.
inline constexpr size_t passing_room = sizeof(TemporaryTerm) + alignof(TemporaryTerm);
/// The shard for a value that is no stored id.
uint64_t shard_of(const TermTable* terms, Value value, uint64_t shards);

/// A count of 2^63 or more, which has no SmallNumber.
uint64_t large_count(const TermTable* terms, Value count);

/// See runtime/joins.
uint64_t list_common(Intersection* state, uint64_t done);
uint64_t count_common(Intersection* state);
void grow_tally(TallySlots* tally);
uint64_t equality_words(const TermTable* terms, Value value, uint64_t probes, uint64_t* words);
void find_band(const SortedTableView* table, BandProbe* probe);

/// Each of the above. `symbols` includes them.
std::vector<Symbol> row_symbols();

/// As RunsLayer::runs_for.
const Runs* changed_runs(const RunsLayer* layer, uint64_t key);

}  // namespace asterism::entry
