#pragma once

#include <array>
#include <cstdint>

#include "frontend/values/term_order.h"
#include "index/key_directory.h"

// A store's arrays as generated code reads them. Every `const void*` is an array of the store's id width.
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
/// Only a store with named graphs has the column G, in which the default graph is 0.
struct Runs {
  KeyDirectory directory;
  const void* offsets = nullptr;  ///< `key_count + 1` of them, also with no keys. The first need not be 0.
  std::array<const void*, 3> columns{};
};

/// PSO or POS of every property that a shard has, for patterns whose predicate is a variable.
struct PropertyRuns {
  KeyDirectory directory;
  const Runs* runs = nullptr;
};

/// The text of one TermClass's terms, in blocks that index/dictionary/term_block.h describes.
struct SpellingBlocks {
  const char* blocks = nullptr;
  const uint64_t* offsets = nullptr;  ///< Where each block starts.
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
  /// For each IndexedGraph, bit `id % 64` of word `id / 64` says whether the id is a subject or an object there.
  std::array<const uint64_t*, 2> nodes{};
  std::array<SpellingBlocks, term_class_count> spellings{};

  uint64_t start_of(TermClass term_class) const { return class_starts[static_cast<size_t>(term_class)]; }
  uint64_t end_of(TermClass term_class) const { return class_starts[static_cast<size_t>(term_class) + 1]; }
  bool is_in(uint64_t id, TermClass term_class) const { return id >= start_of(term_class) && id < end_of(term_class); }
  TermClass class_of(uint64_t id) const {
    unsigned passed = 0;
#pragma GCC unroll 8
    for (unsigned i = 1; i < term_class_count; ++i) passed += id >= class_starts[i];
    return static_cast<TermClass>(passed);
  }
};

/// The components from `begin` to `end`, which is excluded.
struct ComponentRange {
  uint32_t begin = 0;
  uint32_t end = 0;
};

inline constexpr uint32_t no_component = UINT32_MAX;

enum ComponentFlag : uint8_t {
  component_is_cyclic = 1,    ///< Its members reach themselves over one or more edges.
  component_reaches_out = 2,  ///< It reaches an equivalence set of another shard.
};

/// A graph condensed to a DAG whose components are numbered in DFS post-order, so that edges lead to lower numbers.
///
/// A component's members are the terms in it; virtual vertices are no members. Its label is the ascending, disjoint
/// ranges of the components that it reaches, itself included, so the last range ends just after it. A component
/// whose label did not fit the budget has an empty one, and is answered by traversing the DAG.
struct ReachView {
  KeyDirectory directory;                ///< The members, sorted.
  const uint32_t* components = nullptr;  ///< The component of each key of the directory.
  uint64_t component_count = 0;
  const uint8_t* flags = nullptr;           ///< ComponentFlags.
  const uint32_t* label_offsets = nullptr;  ///< Into `labels`; one more than there are components.
  const ComponentRange* labels = nullptr;
  const uint32_t* member_offsets = nullptr;  ///< Into `members`; one more than there are components.
  const void* members = nullptr;             ///< Grouped by component.
  const uint64_t* edge_offsets = nullptr;    ///< Into `edges`; one more than there are components.
  const uint32_t* edges = nullptr;           ///< The DAG. Only components without a label need theirs.
};

}  // namespace asterism
