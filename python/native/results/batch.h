#pragma once

#include <asterism/asterism.h>

#include <cstdint>
#include <string>
#include <vector>

namespace asterism::python {

/// Some rows with their own copies of their terms, so that they outlast the query. Most equal terms share one copy.
struct Batch {
  /// The term's text, datatype and language follow each other in `text`. A label has its `_:` before it.
  struct Entry {
    uint64_t offset = 0;
    uint64_t text_size = 0;
    uint32_t datatype_size = 0;
    uint32_t language_size = 0;
    TermKind kind = TermKind::literal;
  };
  static constexpr uint32_t unbound = 0;
  /// So many bytes after any text can be read.
  static constexpr size_t padding = 64;

  size_t rows = 0;
  size_t columns = 0;
  std::vector<uint32_t> cells;  ///< Row after row. Each is a place in `terms`.
  std::vector<Entry> terms{1};  ///< The first has no text, and stands for unbound.
  std::string text;

  uint32_t cell(size_t row, size_t column) const { return cells[row * columns + column]; }
  TermView term(uint32_t cell) const {
    const Entry& entry = terms[cell];
    const char* const start = text.data() + entry.offset;
    return {entry.kind,
            {start, entry.text_size},
            {start + entry.text_size, entry.datatype_size},
            {start + entry.text_size + entry.datatype_size, entry.language_size}};
  }
  /// The IRI, the lexical form or `_:label`.
  std::string_view shown_text(uint32_t cell) const {
    const Entry& entry = terms[cell];
    const size_t mark = entry.kind == TermKind::blank ? 2 : 0;
    return {text.data() + entry.offset - mark, entry.text_size + mark};
  }
  size_t bytes() const { return cells.size() * sizeof(uint32_t) + terms.size() * sizeof(Entry) + text.size(); }
};

/// Copies the engine's rows into batches. The first ones are small, so that a reader soon has a row.
class BatchBuilder {
 public:
  explicit BatchBuilder(size_t columns) : slots_(256) { batch_.columns = columns; }

  /// Adds rows from `first` on until the batch is full, and returns the first that it left.
  size_t append(const RowBlock& block, size_t first);
  bool is_empty() const { return batch_.rows == 0; }
  bool is_full() const { return batch_.rows >= most_rows() || shown_bytes_ >= most_shown_bytes; }
  Batch take();
  /// While it is empty, it can go on in the memory of a batch that has been read.
  void reuse(Batch spent);

 private:
  struct Slot {
    uint64_t cell = 0;
    uint32_t place = 0;
    uint32_t text_size = 0;
  };

  /// It counts a term's text once for each cell, as Arrow and the text formats repeat it.
  static constexpr size_t most_shown_bytes = size_t{8} << 20;
  static constexpr size_t most_slots = size_t{1} << 14;
  static constexpr size_t largest_batch_cells = size_t{1} << 16;

  size_t most_rows() const { return 1 + most_cells_ / (batch_.columns + 1); }
  Slot add_term(uint64_t cell, const TermResolver& terms);

  Batch batch_;
  /// The batch's recent terms, by a hash of the engine's cell. It stays in the core's cache and is never searched:
  /// copying a term again is cheaper.
  std::vector<Slot> slots_;
  size_t most_cells_ = 2048;
  size_t shown_bytes_ = 0;
  std::string scratch_;
};

}  // namespace asterism::python
