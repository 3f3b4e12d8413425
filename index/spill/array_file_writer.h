#pragma once

#include "index/files/mapped_file.h"
#include "index/spill/spool.h"

namespace asterism::storage {

/// Writes a new file of a store as aligned arrays, one after another.
class ArrayFileWriter {
 public:
  ArrayFileWriter(const std::filesystem::path& path, const Workspace& workspace)
      : file_(File::create(path)), workspace_(workspace) {}

  /// Starts an array of about that size, and returns its offset.
  uint64_t begin_array(uint64_t size);
  void append(std::string_view bytes);

  Extent add(std::string_view bytes);
  Extent add(const Spool& spool);
  StoredArray add(const PackedVector& array) { return {add(array.bytes()).offset, array.encoding()}; }

  /// The arrays so far, to be read.
  std::unique_ptr<MappedFile> map();
  FileDigest finish();

 private:
  /// Writes all that is pending, and zeros so that a vector load which starts in the last array stays inside the file.
  void pad_and_flush();
  void flush();

  File file_;
  const Workspace& workspace_;
  uint64_t written_ = 0;
  std::string pending_;
};

}  // namespace asterism::storage
