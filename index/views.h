#pragma once

#include <array>
#include <cstdint>

#include "frontend/values/term_order.h"
#include "index/key_directory.h"

// A store's arrays as generated code reads them.
namespace asterism {

/// Sorted rows, grouped by their leading id. Key k has the rows from `offsets[k]` to `offsets[k + 1]`, never none.
///
/// | Permutation             | Key | Columns |
/// |-------------------------|-----|---------|
/// | PSO of one property     | S   | O, G    |
/// | POS of one property     | O   | S, G    |
/// | SPO (SOP, OSP, OPS too) | S   | P, O, G |
/// | GSPO                    | G   | S, P, O |
///
/// In the column G the default graph is 0, so it takes no room in a store without named graphs.
struct Runs {
  static constexpr size_t no_column = 3;

  KeyDirectory directory;
  PackedArray offsets;  ///< `key_count + 1` of them, also with no keys. The first need not be 0.
  std::array<PackedArray, 3> columns;

  // PSO and POS never use these, and all their arrays have whole bytes. Their columns have no slope.
  /// Where the columns have each row. SOP and OSP are the columns of SPO and OPS in another order.
  PackedArray order = PackedArray::identity();
  /// The id for each number in the column of properties. They ascend.
  PackedArray properties = PackedArray::identity();
  uint64_t property_column = no_column;

  uint64_t at(size_t column, uint64_t row) const {
    const uint64_t number = columns[column][order[row]];
    return column == property_column ? properties[number] : number;
  }
  uint64_t row_count() const { return offsets[directory.key_count] - offsets[0]; }
};

/// PSO or POS of every property that a shard has, for patterns whose predicate is a variable.
struct PropertyRuns {
  KeyDirectory directory;
  const Runs* runs = nullptr;
};

/// The text of one TermClass's terms, in blocks that index/layout/term_block.h describes.
struct SpellingBlocks {
  const char* blocks = nullptr;
  const uint64_t* offsets = nullptr;  ///< Where each block starts.
};

/// A term that an update has added. Its id comes after the ordered ones, and tells nothing about it.
struct LateTerm {
  TermView term;
  TermClass term_class{};
  SmallNumber number;
};

/// What every rank knows about each id without decoding it.
struct DictionaryView {
  /// The ids of TermClass c are those from `class_starts[c]` to `class_starts[c + 1]`. The first is 1.
  std::array<uint64_t, term_class_count + 1> class_starts{};
  /// The SmallNumber of each numeric id, counted from the start of its class.
  const uint8_t* number_kinds = nullptr;
  const uint64_t* number_bits = nullptr;
  /// Each id's shard, indexed by the id. Null in a store of one shard.
  const uint8_t* owners = nullptr;
  /// For each IndexedGraph, bit `id % 64` of word `id / 64` says whether the id was a subject or an object there
  /// when the store was built. Store::node_bits has those of now.
  std::array<const uint64_t*, 2> nodes{};
  std::array<SpellingBlocks, term_class_count> spellings{};
  const uint64_t* symbols = nullptr;  ///< See index/layout/symbol_code.h. Null if no spelling is coded.
  const LateTerm* late_terms = nullptr;
  uint64_t late_count = 0;

  /// The ids below this are in the order of their terms.
  uint64_t first_late() const { return class_starts.back(); }
  bool is_late(uint64_t id) const { return id - first_late() < late_count; }
  const LateTerm& late_term(uint64_t id) const { return late_terms[id - first_late()]; }

  uint64_t start_of(TermClass term_class) const { return class_starts[static_cast<size_t>(term_class)]; }
  uint64_t end_of(TermClass term_class) const { return class_starts[static_cast<size_t>(term_class) + 1]; }
  /// False for a late id.
  bool is_in(uint64_t id, TermClass term_class) const { return id >= start_of(term_class) && id < end_of(term_class); }
  TermClass class_of(uint64_t id) const {
    if (is_late(id)) return late_term(id).term_class;
    unsigned passed = 0;
#pragma GCC unroll 8
    for (unsigned i = 1; i < term_class_count; ++i) passed += id >= class_starts[i];
    return static_cast<TermClass>(passed);
  }
};

}  // namespace asterism
