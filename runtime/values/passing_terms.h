#pragma once

#include <array>
#include <string>
#include <vector>

#include "frontend/values/number.h"
#include "runtime/values/term_table.h"
#include "runtime/values/value_arena.h"

namespace asterism {

/// The terms that were computed for the rows of one batch and that nothing will join, sort or group by. They go with
/// the batch and are freed with it. One thread adds them, and then any number may read them.
///
/// Unlike Values, two of their cells may be the same term. No cell is given out twice in a query, so a writer may
/// remember the text of one. Where the table lets no terms pass, they are interned and their cells are Values.
class PassingTerms final : public TermResolver {
 public:
  PassingTerms(TermTable& terms, MemoryLease& memory);

  static bool is_passing(uint64_t cell) { return is_interned(cell) && (cell & passing_bit) != 0; }

  uint64_t add(TermView term);
  /// Unbound for an error.
  uint64_t add(Operand operand);
  /// Whether its batch should be sent, although that has room for more rows.
  bool is_full() const { return bytes_ >= most_bytes; }

  /// For Values too.
  TermView resolve(uint64_t cell, std::string& scratch) const override {
    return is_passing(cell) ? term(cell) : terms_.resolve(cell, scratch);
  }
  /// For a passing cell of its own.
  TermView term(uint64_t cell) const { return *added_[cell & index_mask]; }

 private:
  /// A cell has the tag of an interned term, this bit, the series, and the term's place in `added_`.
  static constexpr uint64_t passing_bit = uint64_t{1} << 60;
  static constexpr unsigned index_bits = 20;
  static constexpr uint64_t index_mask = (uint64_t{1} << index_bits) - 1;
  static constexpr size_t most_bytes = size_t{128} << 10;

  struct Recent {
    Operand operand;
    uint64_t cell = 0;
  };

  uint64_t add_number(const xsd::Number& number);
  /// For a text or a floating number, which often repeat.
  uint64_t add_unless_recent(Operand operand);

  TermTable& terms_;
  MemoryLease& memory_;
  const uint64_t first_cell_;
  ValueArena arena_;
  std::vector<const TermView*> added_;
  size_t bytes_ = 0;
  std::array<Recent, 64> recent_{};
  std::string scratch_;
};

}  // namespace asterism
