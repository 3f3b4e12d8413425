#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>

#include "index/store/store.h"
#include "runtime/values/lazy_part.h"
#include "runtime/values/value.h"

namespace asterism {

inline bool fits_inline(int64_t number) { return inline_integer(static_cast<Value>(number)) == number; }

/// The number of which the term is the canonical xsd:integer.
std::optional<int64_t> canonical_integer(TermView term);

/// The canonical literal of an integer, without an allocation.
class IntegerLiteral {
 public:
  explicit IntegerLiteral(int64_t number);
  TermView view() const;

 private:
  std::array<char, 20> text_;
  size_t size_;
};

/// Finds the Value of an integer that fits inline: its id if the store has its canonical literal.
/// Safe to use from many threads.
class IntegerValues {
 public:
  IntegerValues(const Dictionary& dictionary, MemoryLease& memory);

  Value of(int64_t number) {
    const Value inlined = static_cast<Value>(number) | integer_tag;
    if (first_ == end_ && view_.late_count == 0) return inlined;
    // A Value tells which integer it stands for, so the cache needs no keys.
    std::atomic<Value>& slot = cache_.get(memory_)[static_cast<uint64_t>(number) % cache_size];
    const Value cached = slot.load(std::memory_order_relaxed);
    if (cached == inlined || (is_stored(cached) && bits_of(cached) == static_cast<uint64_t>(number))) {
      return cached;
    }
    const std::optional<TermId> id = find(number);
    const Value value = id ? static_cast<Value>(*id) : inlined;
    // Large integers seldom repeat, and would only make threads fight over the cache.
    if (cached == unbound || static_cast<uint64_t>(number) < cache_size) slot.store(value, std::memory_order_relaxed);
    return value;
  }

 private:
  static constexpr size_t cache_size = 4096;

  uint64_t bits_of(Value id) const {
    return id < end_ ? view_.number_bits[id - first_] : view_.late_term(id).number.bits;
  }
  std::optional<TermId> find(int64_t number) const;

  const Dictionary& dictionary_;
  const DictionaryView& view_;
  MemoryLease& memory_;
  uint64_t first_;  ///< The numeric ids.
  uint64_t end_;
  LazyPart<std::array<std::atomic<Value>, cache_size>> cache_;
};

}  // namespace asterism
