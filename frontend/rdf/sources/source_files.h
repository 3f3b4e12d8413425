#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/rdf/reader.h"

namespace asterism {

struct SourceFile {
  std::string path;
  std::string graph;
  size_t number = 0;             ///< Its place among the files, which scopes its blank nodes.
  std::optional<uint64_t> size;  ///< Unknown for a pipe.
  bool found_in_folder = false;
  std::optional<std::string_view> content;  ///< As in RdfSource.
  bool is_one_graph = false;                ///< As in RdfSource.
};

/// Replaces each folder by the files below it that are not hidden, in the order of their paths. Throws for a source
/// that is missing, so that this is known before any is read.
std::vector<SourceFile> list_source_files(const std::vector<RdfSource>& sources);

/// 0 if any size is unknown.
uint64_t total_size(const std::vector<SourceFile>& files);

}  // namespace asterism
