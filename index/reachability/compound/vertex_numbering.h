#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/key_directory.h"
#include "index/reachability/property_index.h"

namespace asterism {

/// Numbers the ends of edges, and some further vertices, from 0, in the order of their ids.
class VertexNumbering {
 public:
  explicit VertexNumbering(std::span<const std::span<const Edge>> edge_lists, std::span<const uint64_t> further = {});
  VertexNumbering(const VertexNumbering&) = delete;
  VertexNumbering& operator=(const VertexNumbering&) = delete;

  const std::vector<uint64_t>& ids() const { return ids_; }
  uint32_t size() const { return static_cast<uint32_t>(ids_.size()); }
  /// Throws if the id is no end of an edge.
  uint32_t operator[](uint64_t id) const {
    const auto position = directory_.find(id);
    if (!position) throw_unknown_vertex();
    return static_cast<uint32_t>(*position);
  }

 private:
  [[noreturn]] static void throw_unknown_vertex();

  std::vector<uint64_t> ids_;
  std::vector<uint64_t> ranks_;
  KeyDirectory directory_;
};

}  // namespace asterism
