#pragma once

#include <bit>

#include "index/packing.h"

namespace asterism::storage {

/// The geometry of the hash table from terms to ids, which is probed linearly. A slot has whole bytes, and is 0 if
/// empty. Its low bits are an id, and those that no id needs are the same bits of the term's hash.
class TermSlots {
 public:
  TermSlots(uint64_t terms, uint64_t slot_bytes)
      : count_(count_for(terms)),
        slot_bytes_(slot_bytes),
        id_mask_(std::bit_ceil(terms + 1) - 1),
        tag_mask_(low_bits(8 * slot_bytes) & ~id_mask_) {}

  static uint64_t count_for(uint64_t terms) { return terms + terms / 2 + 1; }
  /// With four bits of the hash, one probe in sixteen decodes a term in vain.
  static uint64_t fewest_bytes_for(uint64_t terms) { return (std::bit_width(terms) + 4 + 7) / 8; }

  uint64_t count() const { return count_; }
  ArrayEncoding encoding() const { return {.count = count_, .bits = static_cast<uint32_t>(8 * slot_bytes_)}; }
  uint64_t first(uint64_t hash) const { return static_cast<uint64_t>((__uint128_t{hash} * count_) >> 64); }
  uint64_t next(uint64_t position) const { return position + 1 == count_ ? 0 : position + 1; }

  uint64_t slot_for(uint64_t id, uint64_t hash) const { return id | (hash & tag_mask_); }
  bool may_match(uint64_t slot, uint64_t hash) const { return ((slot ^ hash) & tag_mask_) == 0; }
  uint64_t id_in(uint64_t slot) const { return slot & id_mask_; }

 private:
  uint64_t count_;
  uint64_t slot_bytes_;
  uint64_t id_mask_;
  uint64_t tag_mask_;
};

}  // namespace asterism::storage
