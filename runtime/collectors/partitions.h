#pragma once

#include <cstring>
#include <mutex>
#include <string_view>
#include <vector>

#include "runtime/buffers/buffer.h"
#include "runtime/program/code_views.h"
#include "runtime/spill/spill_file.h"

namespace asterism {

/// Records on disk, divided into parts that are later read back one at a time. No record is split between blocks.
class Partitions {
 public:
  using Part = std::vector<SpillBlock>;

  Partitions(size_t count, MemoryLease& memory) : memory_(memory), parts_(count) {}

  /// Once all writers have finished.
  std::vector<Part> take_parts() { return std::move(parts_); }

  /// One thread's open block for each part.
  class Writer {
   public:
    /// As many writers may be at work as there are threads.
    Writer(Partitions& partitions, unsigned threads);

    void add(size_t part, std::string_view record) {
      if (used_[part] + record.size() > block_bytes_) close_block(part);
      if (record.size() > block_bytes_) return partitions_.add_block(part, record);
      std::memcpy(block_of(part) + used_[part], record.data(), record.size());
      used_[part] += record.size();
    }
    void finish();

   private:
    char* block_of(size_t part) const { return blocks_.as<char>() + part * block_bytes_; }
    void close_block(size_t part);

    Partitions& partitions_;
    size_t block_bytes_;
    Buffer blocks_;
    std::vector<size_t> used_;
  };

 private:
  void add_block(size_t part, std::string_view records);

  MemoryLease& memory_;
  std::mutex mutex_;
  std::vector<Part> parts_;
};

/// The hash of some words for the given level of partitioning. Rows that share a part at one level, or that come in the
/// order of its hash, are spread evenly at any other. Level 0 is the hash of generated code.
inline uint64_t hash_at_level(unsigned level, const uint64_t* words, size_t count) {
  uint64_t hash = hash_words(words, count);
  if (level == 0) return hash;
  hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93 + level * hash_multiplier;
  hash = (hash ^ hash >> 29) * 0x9fb21c651e98df25;
  return (hash ^ hash >> 32) * hash_multiplier;
}

SpillBlock write_block(std::span<const uint64_t> words, const MemoryLease& memory);
/// `count` of a block's words, from `first` on.
Buffer read_words(const SpillBlock& block, size_t first, size_t count, MemoryLease& memory);

}  // namespace asterism
