#pragma once

#include <array>
#include <cstdint>

#include <algorithm>
#include "index/ids.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// How a load holds its statements: as arrays of the ids S, P, O and, only if there are named graphs, G.
struct RowShape {
  IdWidth width = IdWidth::narrow;
  bool graphs = false;

  size_t row_size() const { return static_cast<size_t>(width) * (graphs ? 4 : 3); }
};

/// Calls `visit` with a row of that shape's type.
template <class Visit>
auto with_row_type(RowShape shape, const Visit& visit) {
  if (shape.width == IdWidth::narrow) {
    return shape.graphs ? visit(std::array<uint32_t, 4>{}) : visit(std::array<uint32_t, 3>{});
  }
  return shape.graphs ? visit(std::array<uint64_t, 4>{}) : visit(std::array<uint64_t, 3>{});
}

/// Distinct rows in ascending order.
struct SortedRows {
  RowShape shape;
  Spool spool;

  uint64_t count() const { return spool.size() / shape.row_size(); }

  /// The rows of those properties, which ascend.
  SortedRows of_properties(std::span<const TermId> properties, Workspace& workspace) const {
    SortedRows chosen{shape, Spool(workspace)};
    const size_t step = shape.row_size();
    std::string kept;
    spool.for_each_block([&](std::string_view block) {
      kept.clear();
      for (size_t offset = 0; offset < block.size(); offset += step) {
        if (std::ranges::binary_search(properties, TermId{read_id(&block[offset], 1, shape.width)}))
          kept += block.substr(offset, step);
      }
      chosen.spool.append_records(kept, step);
    });
    return chosen;
  }

  /// Calls `visit(subject, property, object)` for each row.
  template <class Visit>
  void for_each_triple(const Visit& visit) const {
    const IdWidth width = shape.width;
    const size_t step = shape.row_size();
    spool.for_each_block([&](std::string_view block) {
      for (const char* row = block.data(); row != block.data() + block.size(); row += step) {
        visit(read_id(row, 0, width), read_id(row, 1, width), read_id(row, 2, width));
      }
    });
  }
};

}  // namespace asterism::storage
