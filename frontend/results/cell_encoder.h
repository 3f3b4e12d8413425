#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "frontend/results/cell_cache.h"
#include "frontend/results/result_sink.h"
#include "frontend/text/byte_search.h"

namespace asterism {

/// Turns one thread's cells into the text of a format of dialects.h. It takes a group of cells through one step after
/// the other, so that their cache misses overlap and no branch depends on whether a cell is new.
template <class Dialect>
class CellEncoder {
 public:
  static constexpr size_t group_cells = 64;

  explicit CellEncoder(const Dialect& dialect) : dialect_(dialect) {}

  /// Makes it likely that find() knows the first columns of the rows, which are at most a group of cells.
  void prepare(const RowBlock& rows, size_t columns) {
    cache_.grow_with(new_count_);
    size_t count = 0;
    for (size_t row = 0; row < rows.rows; ++row) {
      for (const uint64_t cell : std::span(rows.cells + row * rows.stride, columns)) {
        new_cells_[count] = cell;
        count += static_cast<size_t>(cell != 0 && cache_.claim_is_new(cell));
      }
    }
    new_count_ = count;
    for (size_t i = 0; i < count; ++i) terms_[i] = resolve_short(new_cells_[i], *rows.terms, scratch_[i]);
    for (size_t i = 0; i < count; ++i) fill(cache_.entry_of(new_cells_[i]), terms_[i]);
  }

  const CellCache::Entry* find(uint64_t cell) const { return cache_.find(cell); }

  /// For any cell but 0. The view lasts until the next call.
  std::string_view encode(uint64_t cell, const TermResolver& terms) { return encode(terms.resolve(cell, scratch_[0])); }

 private:
  using Entry = CellCache::Entry;

  std::string_view encode(TermView term) {
    encoded_.clear();
    dialect_.append_term(encoded_, term);
    return encoded_;
  }

  /// Nothing for a text that no entry can hold.
  static std::optional<TermView> resolve_short(uint64_t cell, const TermResolver& terms, std::string& scratch) {
    const TermView term = terms.resolve(cell, scratch);
    if (term.text.size() <= Entry::capacity) return term;
    // Or a group of huge literals would be in memory all at once.
    constexpr size_t most_kept_scratch = 65536;
    if (scratch.capacity() > most_kept_scratch) std::string().swap(scratch);
    return std::nullopt;
  }

  void fill(Entry& entry, const std::optional<TermView>& term) {
    if (term && fill_with_plain_iri(entry, *term)) return;
    entry.size = Entry::too_long;
    if (!term) return;
    const std::string_view text = encode(*term);
    if (text.size() <= Entry::capacity) entry.size = text.copy(entry.bytes.data(), text.size());
  }

  /// Most cells are IRIs without a byte to escape, which one pass both checks and copies.
  static bool fill_with_plain_iri(Entry& entry, TermView term) {
    constexpr std::string_view start = Dialect::iri_start, end = Dialect::iri_end;
    constexpr size_t step = sizeof(ByteVector);
    const size_t size = term.text.size();
    if (term.kind != TermKind::iri || size < step || start.size() + size + end.size() > Entry::capacity) return false;
    char* const out = std::ranges::copy(start, entry.bytes.data()).out;
    ByteVector special{};
    const auto copy_step = [&](size_t at) {
      ByteVector bytes;
      std::memcpy(&bytes, term.text.data() + at, step);
      std::memcpy(out + at, &bytes, step);
      special |= std::bit_cast<ByteVector>(Dialect::may_escape_in_iri(bytes));
    };
    for (size_t at = 0; at + step < size; at += step) copy_step(at);
    copy_step(size - step);
    std::ranges::copy(end, out + size);
    entry.size = start.size() + size + end.size();
    const auto halves = std::bit_cast<std::array<uint64_t, 2>>(special);
    return (halves[0] | halves[1]) == 0;
  }

  const Dialect& dialect_;
  CellCache cache_;
  size_t new_count_ = 0;
  std::array<uint64_t, group_cells> new_cells_;
  std::array<std::optional<TermView>, group_cells> terms_;
  std::array<std::string, group_cells> scratch_;
  std::string encoded_;
};

}  // namespace asterism
