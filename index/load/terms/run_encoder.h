#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/reader.h"
#include "index/layout/spelling.h"
#include "index/load/terms/term_run.h"

namespace asterism::storage {

/// Collects one thread's statements as numbers, and turns them into a TermRun. Threads share nothing this way, and
/// each sorts its terms while the others read on.
class alignas(64) RunEncoder {
 public:
  void add(const Statement& statement);
  bool empty() const { return statements_.empty(); }
  /// About what it holds, and needs while it makes the run.
  uint64_t memory() const { return text_.size() + 96 * entries_.size() + 16 * statements_.size(); }
  /// Leaves the encoder empty.
  TermRun take_run(Workspace& workspace);

 private:
  struct Entry {
    uint64_t hash = 0;
    uint64_t offset = 0;
    uint64_t size : 56 = 0;
    TermForm form : 8 = TermForm::iri;
  };
  struct Slot {
    uint32_t tag = 0;
    uint32_t number = 0;
  };

  std::string_view spelling_of(const Entry& entry) const { return {text_.data() + entry.offset, entry.size}; }
  bool is_term(uint32_t number, TermForm form, std::string_view spelling) const;
  /// Counts from 1.
  uint32_t number_of(TermView term, uint32_t guess);
  void grow_slots();
  /// Returns each number's place in the run.
  std::vector<uint32_t> write_terms(TermRun& run, const StopSignal& stop) const;

  std::string text_;
  std::vector<Entry> entries_;
  std::vector<Slot> slots_;
  std::vector<std::array<uint32_t, 4>> statements_;
  bool graphs_ = false;
  std::string scratch_;
};

}  // namespace asterism::storage
