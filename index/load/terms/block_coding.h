#pragma once

#include <map>

#include "index/layout/manifest.h"
#include "index/layout/symbol_code.h"
#include "index/spill/array_file_writer.h"

namespace asterism::storage {

/// Shorter suffixes stay as they are, so that names and titles are searched and compared where they lie.
inline constexpr size_t shortest_coded_suffix = 140;

/// Pieces of the long suffixes, which do not depend on the order in which those come.
class LongTextSample {
 public:
  /// The hash is that of its term.
  void add(std::string_view suffix, uint64_t hash);
  void merge(const LongTextSample& other);

  /// Nothing if there is too little long text to pay for a table of symbols.
  std::optional<SymbolEncoder> learn() const;

 private:
  void keep(uint64_t hash, std::string_view piece);

  uint64_t bytes_ = 0;
  std::map<uint64_t, std::string> pieces_;  ///< Those with the lowest hashes.
};

/// Writes the blocks of one class and their offsets. With an encoder, it codes the long spellings on the way.
TermClassLayout write_term_blocks(const Spool& blocks, uint64_t terms, const SymbolEncoder* encoder,
                                  ArrayFileWriter& file, Workspace& workspace);

}  // namespace asterism::storage
