#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "frontend/rdf/chunk_output.h"

namespace asterism {

/// Cuts a file into chunks that threads can parse independently. It sees the chunks one at a time and in order.
class Splitter {
 public:
  struct Cut {
    size_t size = 0;  ///< 0 where the text holds no whole statement yet.
    /// Parses the text's first `size` bytes, which must stay where they are. Throws a SyntaxFault that ends the file.
    std::function<void(ChunkOutput&)> parse;
  };

  virtual ~Splitter() = default;

  /// `text` starts where the last cut ended. If it is the file's last, all of it is taken.
  virtual Cut cut(std::string_view text, bool is_last) = 0;

  /// Small enough to stay in a core's cache between reading and parsing.
  virtual size_t chunk_size() const { return size_t{256} << 10; }
};

}  // namespace asterism
