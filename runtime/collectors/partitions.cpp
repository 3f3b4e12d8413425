#include "runtime/collectors/partitions.h"

#include <algorithm>
#include <bit>

namespace asterism {
namespace {

constexpr uint64_t smallest_open_block = uint64_t{4} << 10;
constexpr uint64_t largest_open_block = uint64_t{64} << 10;

}  // namespace

Partitions::Writer::Writer(Partitions& partitions, unsigned threads)
    : partitions_(partitions), used_(partitions.parts_.size()) {
  const uint64_t share = partitions.memory_.budget().limit() / 16 / threads;
  block_bytes_ = std::bit_floor(std::clamp(share / used_.size(), smallest_open_block, largest_open_block));
  blocks_ = Buffer(used_.size() * block_bytes_ / sizeof(uint64_t), partitions.memory_);
}

void Partitions::Writer::close_block(size_t part) {
  if (used_[part] != 0) partitions_.add_block(part, {block_of(part), std::exchange(used_[part], 0)});
}

void Partitions::Writer::finish() {
  for (size_t part = 0; part < used_.size(); ++part) close_block(part);
}

void Partitions::add_block(size_t part, std::string_view records) {
  SpillBlock block(memory_.spill_file(), records.size(), memory_.holder());
  block.write(0, records);
  const std::lock_guard lock(mutex_);
  parts_[part].push_back(std::move(block));
}

SpillBlock write_block(std::span<const uint64_t> words, const MemoryLease& memory) {
  SpillBlock block(memory.spill_file(), words.size_bytes(), memory.holder());
  block.write(0, storage::bytes_of(words));
  return block;
}

Buffer read_words(const SpillBlock& block, size_t first, size_t count, MemoryLease& memory) {
  Buffer words(count, memory);
  block.read(first * sizeof(uint64_t), std::as_writable_bytes(std::span(words.data(), count)));
  return words;
}

}  // namespace asterism
