#pragma once

#include <array>
#include <cstdint>

#include "runtime/buffers/buffer.h"
#include "runtime/values/term_table.h"

namespace asterism {

/// A TermMemo as generated code reads it. The only place for a key is `entries[key * multiplier >> shift]`.
struct MemoSlots {
  static constexpr uint64_t multiplier = 0x9e3779b97f4a7c15;
  static constexpr uint64_t sample_multiplier = 0xd6e8feb86659fd93;
  /// The key of a free entry. It is no Value, as no computed term has the address 0.
  static constexpr uint64_t no_key = interned_tag;
  /// A key is a Value, or the code of an annotation with this bit, which no stored id has.
  static constexpr uint64_t annotation_tag = uint64_t{1} << 61;

  struct Entry {
    uint64_t key = no_key;
    Operand result;
  };

  /// Its high bits are the good ones.
  static uint64_t sample_hash(uint64_t key) { return key * sample_multiplier; }

  Entry* entries = nullptr;
  uint64_t shift = 0;
  /// The code stores a result itself. It then calls `remember` if that is a temporary, or if the key's sample hash has
  /// no bit of this mask.
  uint64_t call_mask = 0;
};

/// One thread's results of one expression, by the term that they were computed from.
///
/// It starts with a few entries, which is all that terms need if they never repeat or come in runs. It keeps a sample
/// of the keys that it was told, and grows once many of those are told again, which means that a result was computed
/// twice.
class TermMemo : public MemoSlots {
 public:
  /// Keeps references to its arguments.
  TermMemo(TermTable& terms, MemoryBudget& budget);
  TermMemo(const TermMemo&) = delete;
  TermMemo& operator=(const TermMemo&) = delete;

  /// The result of a key that was not found. A temporary must last until the next call.
  void remember(uint64_t key, Operand result);

  /// Materializes the result that was just found or remembered, and remembers the Value in its place.
  Value materialize(uint64_t key);

 private:
  static constexpr unsigned first_size_bits = 4;

  Entry& entry_of(uint64_t key) const { return entries[key * multiplier >> shift]; }
  size_t size() const { return size_t{1} << (64 - shift); }
  /// Memory that only saves time must not be what brings a query to its limit.
  bool can_spare(uint64_t bytes) const { return budget_.used() + bytes <= budget_.limit() / 16; }

  uint64_t sample_mask() const { return ~(UINT64_MAX >> sample_bits_); }
  void note_sampled(uint64_t key);
  void grow();
  void keep_temporary(Entry& entry);

  TermTable& terms_;
  MemoryBudget& budget_;
  MemoryLease memory_;
  Entry* temporary_ = nullptr;  ///< The one entry whose result is a temporary, and so is lost with the next miss.
  uint64_t interned_bytes_ = 0;

  /// The keys so far whose sample hash begins with `sample_bits_` zeros, which is one more whenever the sample is full.
  std::array<uint64_t, 64> sample_{};
  size_t sample_size_ = 0;
  unsigned sample_bits_ = 0;
  uint64_t pressure_ = 0;  ///< Rises with each sampled key that is told again, and falls with each new one.

  std::array<Entry, size_t{1} << first_size_bits> first_entries_;
  Buffer grown_entries_;
};

}  // namespace asterism
