#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "frontend/rdf/jsonld/expansion/findings.h"
#include "frontend/rdf/jsonld/file_state.h"

namespace asterism::jsonld {

/// A part of a file that one thread can parse by itself.
struct Chunk {
  /// A top-level value, or an item of an array that is read item by item.
  struct Item {
    std::string_view text;
    std::shared_ptr<const ArrayScope> scope;  ///< Without one, it is only checked to be JSON.
    bool is_delimited = false;                ///< Whether its end is certain even if it is not JSON.
  };
  /// The Findings are those of a skeleton, and the Remark is placed in the chunk.
  using Step = std::variant<Item, Remark, std::shared_ptr<Findings>>;

  std::shared_ptr<FileState> file;
  unsigned lane = 0;
  const char* start = nullptr;
  uint64_t offset = 0;  ///< Of its start in the file.
  std::vector<Step> steps;
  std::optional<SyntaxFault> fault;  ///< Comes after the steps.

  uint64_t offset_of(const char* place) const { return offset + (place - start); }
  void parse(ChunkOutput& output) const;
};

}  // namespace asterism::jsonld
