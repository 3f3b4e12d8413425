#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/rdf/jsonld/skeleton.h"

namespace asterism::jsonld {

/// Gives the decoded file anew, from its start.
using Reopen = std::function<InputStream()>;

/// Fetches the skeletons of a file's large objects. Each level of holes has a scout of its own, and so reads the file
/// at most once more.
class LookAhead {
 public:
  /// Large objects below this many holes are read whole.
  static constexpr size_t levels = 4;

  /// Without `reopen`, the rest of the input is copied to a temporary file when a skeleton is first needed.
  LookAhead(InputStream& input, Reopen reopen, const StopSignal* stop)
      : input_(input), reopen_(std::move(reopen)), stop_(stop) {}

  /// Of the object with which the input goes on, at that offset. The input stays there.
  Skeleton fetch(uint64_t offset, size_t level, size_t hole_bytes);

 private:
  InputStream& input_;
  Reopen reopen_;
  uint64_t reopened_offset_ = 0;
  const StopSignal* stop_;
  std::vector<Scout> scouts_;
};

/// For when two readers of a file disagree.
Error changed_while_read(const InputStream& input);

}  // namespace asterism::jsonld
