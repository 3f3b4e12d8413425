#pragma once

#include <cstdint>
#include <vector>

#include "runtime/program/code_views.h"
#include "runtime/program/entry_symbol.h"
#include "runtime/values/term_table.h"

// What generated code calls to route and join rows. An entry point that fails, or finds its pipeline halted, does not
// return to that code.
namespace asterism::entry {

void flush(OutputSlot* slot);
/// The shard for a value that is no stored id.
uint64_t shard_of(const TermTable* terms, Value value, uint64_t shards);

/// Each of the above. `symbols` includes them.
std::vector<Symbol> row_symbols();

}  // namespace asterism::entry
