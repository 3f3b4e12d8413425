#include "runtime/buffers/buffer.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <vector>

#include "frontend/error.h"
#include "index/large_arrays.h"
#include "runtime/buffers/slabs.h"
#include "runtime/spill/spill_file.h"

namespace asterism {
namespace {

constexpr size_t smallest_block = size_t{16} << 10;
constexpr size_t largest_kept_block = size_t{32} << 20;
constexpr size_t most_kept_bytes = size_t{128} << 20;
/// An operator that holds more takes its batches from slabs.
constexpr size_t large_lease = size_t{32} << 20;

/// Freed blocks, by the logarithm of their size.
class BlockCache {
 public:
  BlockCache() = default;
  BlockCache(const BlockCache&) = delete;
  BlockCache& operator=(const BlockCache&) = delete;

  void* take(size_t bytes) {
    const std::lock_guard lock(mutex_);
    std::vector<void*>& blocks = blocks_[std::countr_zero(bytes)];
    if (blocks.empty()) return nullptr;
    void* block = blocks.back();
    blocks.pop_back();
    kept_ -= bytes;
    return block;
  }

  bool keep(void* block, size_t bytes, uint64_t memory_limit) {
    const std::lock_guard lock(mutex_);
    if (kept_ + bytes > std::min(most_kept_bytes, memory_limit / 8)) return false;
    blocks_[std::countr_zero(bytes)].push_back(block);
    kept_ += bytes;
    return true;
  }

 private:
  std::mutex mutex_;
  std::array<std::vector<void*>, 64> blocks_;
  size_t kept_ = 0;
};

/// Never destroyed, so that a static Engine can outlive it.
BlockCache& block_cache() {
  static auto* cache = new BlockCache;
  return *cache;
}

Slabs& slabs() {
  static auto* kept_to_the_end = new Slabs;
  return *kept_to_the_end;
}

bool is_kept_size(size_t bytes) { return bytes >= smallest_block && bytes <= largest_kept_block; }

/// The size of the block that serves a request.
size_t block_size_for(size_t bytes) {
  if (is_kept_size(bytes)) return std::bit_ceil(bytes);
  return bytes < huge_page_bytes ? bytes : (bytes + huge_page_bytes - 1) / huge_page_bytes * huge_page_bytes;
}

/// Large blocks bypass malloc, whose heaps would keep what a spilling query frees and so pass the memory limit.
void* map_huge_pages(size_t bytes) {
  void* const mapping =
      mmap(nullptr, bytes + huge_page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return nullptr;
  const size_t skipped = -std::bit_cast<uintptr_t>(mapping) % huge_page_bytes;
  char* const block = static_cast<char*>(mapping) + skipped;
  if (skipped != 0) munmap(mapping, skipped);
  munmap(block + bytes, huge_page_bytes - skipped);
  prefer_huge_pages(block, bytes);
  return block;
}

void* allocate_block(size_t bytes, const MemoryLease& memory) {
  if (is_kept_size(bytes)) {
    if (void* block = block_cache().take(bytes)) return block;
    if (bytes == Slabs::block_bytes && memory.held() > large_lease) return slabs().take();
  }
  return bytes < huge_page_bytes ? std::malloc(std::max<size_t>(bytes, 1)) : map_huge_pages(bytes);
}

void free_block(void* block, size_t bytes, const MemoryLease& memory) {
  if (bytes == Slabs::block_bytes && slabs().give_back(block)) return;
  if (is_kept_size(bytes) && block_cache().keep(block, bytes, memory.budget().limit())) return;
  bytes < huge_page_bytes ? std::free(block) : void(munmap(block, bytes));
}

}  // namespace

Buffer::Buffer(size_t words, MemoryLease& memory, FillMark mark) {
  const size_t bytes = words * sizeof(uint64_t);
  if (!memory.grow_up_to(mark, bytes)) {
    place_on_disk(words, memory);
    return;
  }
  data_ = static_cast<uint64_t*>(allocate_block(block_size_for(bytes), memory));
  if (data_ == nullptr) {
    memory.shrink(bytes);
    throw Error::shortage("the machine ran out of memory in " + memory.holder());
  }
  size_ = words;
  memory_ = &memory;
}

void Buffer::place_on_disk(size_t words, MemoryLease& memory) {
  block_ = new SpillBlock(memory.spill_file(), words * sizeof(uint64_t), memory.holder());
  data_ = reinterpret_cast<uint64_t*>(block_->address());
  size_ = words;
  memory_ = &memory;
}

Buffer Buffer::zeros(size_t words, MemoryLease& memory, FillMark mark) {
  Buffer buffer(words, memory, mark);
  std::memset(buffer.data_, 0, words * sizeof(uint64_t));
  return buffer;
}

void Buffer::write(size_t byte_offset, std::span<const std::byte> bytes) const {
  if (block_ != nullptr) return block_->write(byte_offset, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  std::ranges::copy(bytes, as<std::byte>() + byte_offset);
}

void Buffer::put_aside(size_t words) {
  if (data_ == nullptr || block_ != nullptr || !memory_->is_short_of(words * sizeof(uint64_t), FillMark::lasting))
    return;
  Buffer aside;
  aside.place_on_disk(words, *memory_);
  aside.write(0, std::as_bytes(std::span(data_, words)));
  swap(aside);
}

Buffer::~Buffer() {
  delete block_;
  if (data_ == nullptr || block_ != nullptr) return;
  const size_t bytes = size_ * sizeof(uint64_t);
  memory_->shrink(bytes);
  free_block(data_, block_size_for(bytes), *memory_);
}

}  // namespace asterism
