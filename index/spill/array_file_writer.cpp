#include "index/spill/array_file_writer.h"

#include <algorithm>
#include <array>

namespace asterism::storage {

Extent ArrayFileWriter::reserve(uint64_t size) {
  const uint64_t alignment = size >= 4096 ? 64 : 8;
  const Extent extent{(end_ + alignment - 1) / alignment * alignment, size};
  end_ = extent.offset + size;
  return extent;
}

Extent ArrayFileWriter::add(std::string_view bytes) {
  constexpr size_t step = 16 << 20;
  const Extent extent = reserve(bytes.size());
  for (size_t done = 0; done < bytes.size(); done += step) {
    workspace_.stop().check();
    file_.write_at(extent.offset + done, bytes.substr(done, step));
  }
  return extent;
}

Extent ArrayFileWriter::add(const Spool& spool) {
  const Extent extent = reserve(spool.size());
  uint64_t offset = extent.offset;
  spool.for_each_block([&](std::string_view block) {
    file_.write_at(offset, block);
    offset += block.size();
  });
  return extent;
}

FileDigest ArrayFileWriter::finish() {
  // A vector load that starts in the last array stays inside the file.
  add(bytes_of(std::array<char, 64>{}));
  const FileDigest digest{end_, file_.checksum(workspace_.stop())};
  if (workspace_.durable()) file_.sync();
  return digest;
}

}  // namespace asterism::storage
