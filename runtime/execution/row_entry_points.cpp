#include "runtime/program/row_entry_points.h"

#include "runtime/execution/served.h"
#include "runtime/rows/owner.h"

namespace asterism::entry {

void flush(OutputSlot* slot) {
  served([&] { Lane::current().flush(*slot); });
}

uint64_t shard_of(const TermTable* terms, Value value, uint64_t shards) { return owner_of(value, *terms, shards); }

std::vector<Symbol> row_symbols() {
  return {
      symbol("asterism.flush", &flush),
      symbol("asterism.shard_of", &shard_of),
  };
}

}  // namespace asterism::entry
