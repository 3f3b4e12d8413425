#pragma once

#include <filesystem>
#include <string_view>

#include "index/spill/array_writer.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// Writes a new file of a store as aligned arrays, one after another.
class ArrayFileWriter {
 public:
  ArrayFileWriter(const std::filesystem::path& path, const Workspace& workspace)
      : file_(File::create(path)), workspace_(workspace) {}

  /// Room that the caller fills itself.
  ArrayWriter reserve(uint64_t size);
  Extent add(std::string_view bytes);
  Extent add(const Spool& spool);

  FileDigest finish();

 private:
  File file_;
  const Workspace& workspace_;
  uint64_t end_ = 0;
};

}  // namespace asterism::storage
