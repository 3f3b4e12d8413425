#pragma once

#include <vector>

#include "index/layout/manifest.h"
#include "index/layout/term_slots.h"
#include "index/load/terms/term_run.h"
#include "index/spill/array_file_writer.h"

namespace asterism::storage {

/// Merges the runs' terms into the dictionary's blocks, numbers and hash table.
class DictionaryMerge {
 public:
  /// Replaces each run's terms by their positions.
  DictionaryMerge(std::vector<TermRun>& runs, Workspace& workspace);
  ~DictionaryMerge();

  uint64_t term_count() const;
  /// The id of `rdf:type`, or 0.
  uint64_t rdf_type() const;
  /// Fills in the layout's classes, symbols, numbers and slots.
  void write(ArrayFileWriter& file, DictionaryLayout& layout) const;

 private:
  struct MergedClass;

  template <class Slot>
  Extent write_slots(ArrayFileWriter& file, const TermSlots& geometry) const;

  Workspace& workspace_;
  std::vector<MergedClass> classes_;
};

}  // namespace asterism::storage
