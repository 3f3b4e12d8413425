#pragma once

#include <cstdint>

#include "index/layered_runs.h"

namespace asterism {

class Store;

/// What updates have done to the triples of one property, or of all.
struct PropertyChanges {
  /// 0 if they are as they were built. Two snapshots of one process in which it is the same have the same triples.
  uint64_t version = 0;
  bool adds_late_subjects = false;
  bool adds_late_objects = false;
  bool adds_spelled_objects = false;  ///< Numbers, booleans, times, or `other` literals, which may be times.

  bool adds_late_ids(End end) const { return end == End::subject ? adds_late_subjects : adds_late_objects; }
};

/// How a store differs from its files. Safe to use from many threads. What it returns is made on first use, and lasts
/// as long as the store.
class Changes {
 public:
  virtual ~Changes() = default;

  /// The store as it was built.
  virtual const Store& base() const = 0;
  /// `none` stands for all properties.
  virtual PropertyChanges to(TermId property) const = 0;
  virtual const RunsLayer& layers(RunsName name) const = 0;
  virtual const RunsPieces& pieces(RunsName name) const = 0;
  /// As in DictionaryView, for all ids.
  virtual const uint64_t* node_bits(IndexedGraph graph) const = 0;
};

}  // namespace asterism
