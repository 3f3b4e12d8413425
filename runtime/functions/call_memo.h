#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "runtime/memory.h"
#include "runtime/values/operand_reader.h"

namespace asterism::functions {

/// Recent results of one site, by the identities of their arguments. It takes memory only once the site is busy.
class CallMemo {
 public:
  using Key = std::array<uint64_t, 3>;
  struct Entry {
    Key key{};
    Operand result;  ///< Never a temporary.

    /// The array's own `==` would call memcmp.
    bool has(const Key& other) const { return key[0] == other[0] && key[1] == other[1] && key[2] == other[2]; }
  };

  /// The entry that has the result if it has `key`, which this sets. Null if the call is not remembered.
  /// There are one to three arguments.
  Entry* entry_for(std::span<const Operand> arguments, Key& key, MemoryLease& memory) {
    uint64_t hash = 0;
    for (size_t i = 0; i < arguments.size(); ++i) {
      key[i] = OperandReader::identity_of(arguments[i]);
      if (key[i] == 0) return nullptr;
      hash = (hash + key[i]) * 0x9E3779B97F4A7C15;
    }
    if (!entries_) {
      if (++calls_ < calls_before_use) return nullptr;
      memory.grow(sizeof(Entries));
      entries_ = std::make_unique<Entries>();
    }
    return &(*entries_)[hash >> (64 - size_bits)];
  }

 private:
  static constexpr unsigned size_bits = 10;
  static constexpr unsigned calls_before_use = 128;
  using Entries = std::array<Entry, size_t{1} << size_bits>;

  std::unique_ptr<Entries> entries_;
  unsigned calls_ = 0;
};

}  // namespace asterism::functions
