#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "index/store/store.h"
#include "optimizer/logical/logical.h"

// Random access to the pairs of a pattern, for sampling. What they give need not be exact.
namespace asterism {

/// The ends that are known.
struct KnownEnds {
  std::optional<uint64_t> subject;
  std::optional<uint64_t> object;
};

class EdgeReader {
 public:
  virtual ~EdgeReader() = default;
  /// Nothing where finding out would take a traversal.
  virtual std::optional<uint64_t> count(KnownEnds ends) = 0;
  /// The position is below the count.
  virtual Edge at(KnownEnds ends, uint64_t position) = 0;
};

/// These need every shard on this machine's disk.
std::unique_ptr<EdgeReader> read_property(const Store& store, TermId property);
std::unique_ptr<EdgeReader> read_closure(const Store& store, Closure::Index index, bool reflexive);

}  // namespace asterism
