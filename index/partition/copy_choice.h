#pragma once

#include <span>

#include "index/copies.h"
#include "index/partition/partition.h"

namespace asterism::storage {

/// Chooses the properties that get further copies. The choice depends on nothing but its arguments.
///
/// A property is replicated if it forms paths and a quarter of its edges are cut, as nearly every walk would ship. Then
/// come those that save most shipping for their size, until `replication` times a shard's even share of the triples is
/// reached. With 0 none is. A property that has a hub among its objects is also kept with its subjects.
Copies choose_copies(const PartitionInput& input, std::span<const uint8_t> owners, uint32_t shards, double replication);

}  // namespace asterism::storage
