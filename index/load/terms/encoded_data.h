#pragma once

#include <cstdint>
#include <vector>

#include "index/layout/manifest.h"
#include "index/load/indexed_paths.h"
#include "index/load/load.h"
#include "index/spill/rows.h"

namespace asterism::storage {

/// What the master has made of the input before any shard is built.
struct EncodedData {
  ReadSummary read;
  SortedRows rows;
  uint64_t triples = 0;
  uint64_t nodes = 0;
  std::vector<uint8_t> owners;  ///< Of each id. Empty with one shard.
  DictionaryLayout dictionary;
  std::vector<IndexedPath> paths;
  Copies copies;
};

/// Reads, encodes, sorts and partitions the input, and writes the dictionary's file.
EncodedData encode_data(const StatementFeed& feed, const BuildOptions& options, Workspace& workspace);

void announce_step(const BuildOptions& options, std::string_view step);

}  // namespace asterism::storage
