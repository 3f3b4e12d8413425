#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace asterism {

/// Counts the ids that two strictly ascending runs have in common, and writes them to `out` in order unless that is
/// null. `out` has room for the shorter run, and overlaps neither. No id is 0.
size_t common_ids(std::span<const uint32_t> left, std::span<const uint32_t> right, uint32_t* out);
size_t common_ids(std::span<const uint64_t> left, std::span<const uint64_t> right, uint64_t* out);

/// The same for the ids of a run that are in a table, each at its value modulo the table's size, which is a power of 2.
size_t ids_in_slots(std::span<const uint32_t> run, std::span<const uint32_t> slots, uint32_t* out);
size_t ids_in_slots(std::span<const uint64_t> run, std::span<const uint64_t> slots, uint64_t* out);

}  // namespace asterism
