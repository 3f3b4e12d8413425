#include "index/spill/array_file_writer.h"

#include "index/large_arrays.h"

namespace asterism::storage {

uint64_t ArrayFileWriter::begin_array(uint64_t size) {
  constexpr std::array<char, 64> zeros{};
  const uint64_t alignment = size >= 4096 ? zeros.size() : sizeof(uint64_t);
  append({zeros.data(), -(written_ + pending_.size()) % alignment});
  return written_ + pending_.size();
}

/// Each write ends where a huge page of the file does, as the system then caches the file in such pages, and a query
/// that maps it meets fewer faults.
void ArrayFileWriter::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const uint64_t room = huge_page_bytes - (written_ + pending_.size()) % huge_page_bytes;
    const std::string_view taken = bytes.substr(0, room);
    pending_ += taken;
    bytes.remove_prefix(taken.size());
    if (taken.size() == room) flush();
  }
}

void ArrayFileWriter::flush() {
  workspace_.stop().check();
  file_.write_at(written_, pending_);
  written_ += pending_.size();
  pending_.clear();
}

Extent ArrayFileWriter::add(std::string_view bytes) {
  const Extent extent{begin_array(bytes.size()), bytes.size()};
  append(bytes);
  return extent;
}

Extent ArrayFileWriter::add(const Spool& spool) {
  const Extent extent{begin_array(spool.size()), spool.size()};
  spool.for_each_block([&](std::string_view block) { append(block); });
  return extent;
}

void ArrayFileWriter::pad_and_flush() {
  add(bytes_of(std::array<char, 64>{}));
  flush();
}

std::unique_ptr<MappedFile> ArrayFileWriter::map() {
  pad_and_flush();
  return std::make_unique<MappedFile>(file_, FileDigest{.size = written_});
}

FileDigest ArrayFileWriter::finish() {
  pad_and_flush();
  const FileDigest digest{written_, file_.checksum(workspace_.stop())};
  if (workspace_.durable()) file_.sync();
  return digest;
}

}  // namespace asterism::storage
