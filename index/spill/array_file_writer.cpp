#include "index/spill/array_file_writer.h"

#include <algorithm>
#include <array>

namespace asterism::storage {

ArrayWriter ArrayFileWriter::reserve(uint64_t size) {
  const uint64_t alignment = size >= 4096 ? 64 : 8;
  const Extent extent{(end_ + alignment - 1) / alignment * alignment, size};
  end_ = extent.offset + size;
  return {file_, extent};
}

Extent ArrayFileWriter::add(std::string_view bytes) {
  constexpr size_t step = 16 << 20;
  ArrayWriter array = reserve(bytes.size());
  for (size_t done = 0; done < bytes.size(); done += step) {
    workspace_.stop().check();
    array.append(bytes.substr(done, step));
  }
  return array.extent();
}

Extent ArrayFileWriter::add(const Spool& spool) {
  ArrayWriter array = reserve(spool.size());
  spool.for_each_block([&](std::string_view block) { array.append(block); });
  return array.extent();
}

FileDigest ArrayFileWriter::finish() {
  // A vector load that starts in the last array stays inside the file.
  add(bytes_of(std::array<char, 64>{}));
  const FileDigest digest{end_, file_.checksum(workspace_.stop())};
  if (workspace_.durable()) file_.sync();
  return digest;
}

}  // namespace asterism::storage
