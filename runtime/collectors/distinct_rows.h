#pragma once

#include <array>
#include <mutex>

#include "runtime/collectors/collector.h"

namespace asterism {

/// Passes on each row the first time that it comes, in the order of its batch.
class DistinctRows final : public Collector {
 public:
  using Collector::Collector;

  void add(Batch batch) override;

 private:
  /// The rows with one value of the hash's top bits, in a table with linear probing. A free slot is all zeros.
  struct alignas(64) Part {
    std::mutex mutex;
    Buffer slots;
    unsigned slot_bits = 0;
    size_t count = 0;
    bool has_zero_row = false;
  };
  static constexpr unsigned part_bits = 6;

  static size_t home(const Part& part, uint64_t hash) { return (hash << part_bits) >> (64 - part.slot_bits); }
  /// Whether the row is new.
  bool insert(Part& part, const Value* row, uint64_t hash) const;
  void grow(Part& part) const;

  std::array<Part, size_t{1} << part_bits> parts_;
};

}  // namespace asterism
