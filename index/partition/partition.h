#pragma once

#include <cstdint>
#include <vector>

#include "index/partitioner.h"
#include "index/spill/rows.h"

namespace asterism::storage {

struct PartitionInput {
  const SortedRows& rows;
  uint64_t terms = 0;
  uint64_t first_literal = 0;
  uint64_t rdf_type = 0;  ///< 0 if the data lacks it.
};

/// The owner of each id, which depends on nothing but the rows. No shard has more than 1.2 times the mean of the
/// subject-keyed triples, unless single subjects are too large to allow it.
std::vector<uint8_t> partition_terms(const PartitionInput& input, Partitioner partitioner, uint32_t shards,
                                     Workspace& workspace);

/// Spreads the bits of a pair of ids.
inline uint64_t mix_ids(uint64_t first, uint64_t second) {
  uint64_t bits = first * 0x9E3779B97F4A7C15 + second;
  bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
  bits = (bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93;
  return bits ^ (bits >> 32);
}

}  // namespace asterism::storage
