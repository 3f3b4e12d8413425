#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>

#include "index/store/store.h"
#include "runtime/values/lazy_part.h"
#include "runtime/values/value.h"
#include "runtime/values/value_arena.h"

namespace asterism {

/// A term that a query has interned. Its text follows it in memory, and then its language tag or rare datatype.
struct ComputedTerm {
  uint64_t hash = 0;
  Value value = unbound;     ///< Its id if the store has it; else the tagged address of this entry.
  uint64_t number_bits = 0;  ///< Those of its SmallNumber or, for an xsd:float, of the double with its value.
  uint32_t text_size = 0;
  uint32_t suffix_size = 0;
  TermKind kind = TermKind::iri;
  TermClass term_class = TermClass::iri;
  SmallNumber::Kind number_kind = SmallNumber::Kind::none;
  uint8_t common_datatype = 0;  ///< 0 for none.
  bool is_single = false;       ///< It is a well-formed xsd:float.

  static const ComputedTerm& of(Value interned) {
    return *reinterpret_cast<const ComputedTerm*>(interned ^ interned_tag);
  }
  std::string_view text() const { return {reinterpret_cast<const char*>(this + 1), text_size}; }
  TermView view() const;
};

/// A set of terms for many threads. Finding takes no lock and writes nothing; adding locks one of many stripes.
/// It also remembers the terms that turn out to be stored, so that the dictionary is searched once for each.
class ComputedTerms {
 public:
  ComputedTerms(const Dictionary& dictionary, MemoryLease& memory) : dictionary_(dictionary), memory_(memory) {}

  Value intern(TermView term);

 private:
  /// Open addressing, at most half full. A slot has an entry's address below 16 bits of its hash.
  /// A table that is outgrown stays, as a reader may still be in it.
  struct Table {
    uint64_t mask = 0;
    std::atomic<uint64_t>* slots = nullptr;

    const ComputedTerm* find(TermView term, uint64_t hash) const;
    void add(const ComputedTerm& entry) const;
  };
  struct alignas(64) Stripe {
    std::atomic<const Table*> table{nullptr};
    std::mutex adding;
    uint64_t size = 0;
    ValueArena arena;
  };
  static constexpr size_t stripe_count = 32;

  Value add(Stripe& stripe, TermView term, uint64_t hash);
  const Table& table_with_room(Stripe& stripe);

  const Dictionary& dictionary_;
  MemoryLease& memory_;
  LazyPart<std::array<Stripe, stripe_count>> stripes_;
};

}  // namespace asterism
