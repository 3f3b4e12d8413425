#pragma once

#include <array>
#include <mutex>
#include <vector>

#include "runtime/collectors/collector.h"
#include "runtime/spill/spill_file.h"

namespace asterism {

/// The rows that a DISTINCT has seen, in parts by their hash. Safe to use from many threads.
///
/// A part that has no room to grow writes its rows to disk. It can then no longer tell whether a row is new, and holds
/// back all that come. Its table still drops the repeats among those.
class RowSet {
 public:
  /// The rows that one part has written, which another set has to sort out.
  struct Remainder {
    std::vector<SpillBlock> passed;  ///< They are in the result already.
    std::vector<SpillBlock> held_back;
  };

  /// `level` says how often its rows have been on disk.
  RowSet(const CollectorContext& context, unsigned level) : context_(context), level_(level) {}

  unsigned level() const { return level_; }
  /// Leaves the rows in the batch that are known to be new, in their order.
  void keep_new(Batch& batch);
  /// `add` calls keep_new with rows that are in the result already. Only before any others.
  void add_passed(const std::function<void()>& add);
  /// After the last row. It frees the tables.
  std::vector<Remainder> take_remainders();

 private:
  /// The rows with one value of the hash's top bits, in a table with linear probing. A free slot is all zeros.
  struct alignas(64) Part {
    std::mutex mutex;
    Buffer slots;
    unsigned slot_bits = 0;
    size_t count = 0;
    bool has_zero_row = false;
    bool holds_back = false;
    Remainder remainder;
  };
  static constexpr unsigned part_bits = 6;

  size_t width() const { return context_.channel.width; }
  static size_t home(const Part& part, uint64_t hash) { return (hash << part_bits) >> (64 - part.slot_bits); }
  /// Whether the row is known to be new.
  bool insert(Part& part, const Value* row, uint64_t hash) const;
  /// The size of the set if each part had so many slots.
  uint64_t bytes_with(unsigned slot_bits) const { return (width() << slot_bits << part_bits) * sizeof(Value); }
  void make_room(Part& part) const;
  /// Returns the old slots, and leaves the table empty.
  Buffer replace_slots(Part& part, unsigned bits) const;
  void write_out(Part& part) const;

  const CollectorContext& context_;
  const unsigned level_;
  bool is_adding_passed_ = false;
  std::array<Part, size_t{1} << part_bits> parts_;
};

}  // namespace asterism
