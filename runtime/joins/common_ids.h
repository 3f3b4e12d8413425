#pragma once

#include <span>

#include "runtime/program/join_views.h"

namespace asterism {

/// Room for so many ids that can be read as an IdRun.
template <class Id, size_t count>
using PaddedIds = std::array<Id, count + packed_padding / sizeof(Id)>;

/// Counts the ids that two runs have in common, and writes them to `out` in order unless that is null. `out` has room
/// for the shorter run, and overlaps neither. Every id fits its type, and none is 0.
size_t common_ids(const IdRun& left, const IdRun& right, uint32_t* out);
size_t common_ids(const IdRun& left, const IdRun& right, uint64_t* out);

/// The same for the ids of a run that are in a table, each at its value modulo the table's size, which is a power of 2.
size_t ids_in_slots(const IdRun& run, std::span<const uint32_t> slots, uint32_t* out);
size_t ids_in_slots(const IdRun& run, std::span<const uint64_t> slots, uint64_t* out);

}  // namespace asterism
