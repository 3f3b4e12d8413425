#pragma once

#include <cstddef>
#include <cstdint>

namespace asterism::http {

/// What one client can take of a server.
struct Limits {
  /// The request line, which holds the query of a GET, and all header fields.
  static constexpr size_t header_bytes = size_t{1} << 20;

  uint64_t body_bytes = uint64_t{32} << 20;
  unsigned connections = 256;
  /// For a request to begin, then for all of it to arrive, and for a client to read on in a response.
  double idle_seconds = 60;
};

}  // namespace asterism::http
