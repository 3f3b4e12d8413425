#pragma once

#include "runtime/values/term_table.h"

namespace asterism {

/// The shard at which all rows with this value meet. For a stored id it is the one that has its triples.
inline uint32_t owner_of(Value value, const TermTable& terms, uint32_t shards) {
  if (shards == 1) return 0;
  return value < interned_tag ? terms.dictionary().view().owners[value] : terms.portable_hash(value) % shards;
}

}  // namespace asterism
