#pragma once

#include <vector>

#include "index/load/terms/term_run.h"
#include "index/spill/array_file_writer.h"
#include "index/store/manifest.h"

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
  /// Fills in the layout's classes, numbers and slots.
  void write(ArrayFileWriter& file, IdWidth width, DictionaryLayout& layout) const;

 private:
  struct MergedClass;

  template <class Id>
  Extent write_slots(ArrayFileWriter& file, IdWidth width) const;

  std::vector<MergedClass> classes_;
};

}  // namespace asterism::storage
