#include "runtime/buffers/buffer.h"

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

  bool keep(void* block, size_t bytes) {
    const std::lock_guard lock(mutex_);
    if (kept_ + bytes > most_kept_bytes) return false;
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

void* allocate_block(size_t bytes, const MemoryLease& memory) {
  if (is_kept_size(bytes)) {
    bytes = std::bit_ceil(bytes);
    if (void* block = block_cache().take(bytes)) return block;
    if (bytes == Slabs::block_bytes && memory.held() > large_lease) return slabs().take();
  }
  if (bytes < huge_page_bytes) return std::malloc(std::max<size_t>(bytes, 1));
  bytes = (bytes + huge_page_bytes - 1) / huge_page_bytes * huge_page_bytes;
  void* block = std::aligned_alloc(huge_page_bytes, bytes);
  if (block != nullptr) prefer_huge_pages(block, bytes);
  return block;
}

}  // namespace

Buffer::Buffer(size_t words, MemoryLease& memory) {
  const size_t bytes = words * sizeof(uint64_t);
  memory.grow(bytes);
  data_ = static_cast<uint64_t*>(allocate_block(bytes, memory));
  if (data_ == nullptr) {
    memory.shrink(bytes);
    throw Error(ErrorKind::limit, "the machine ran out of memory in " + memory.holder());
  }
  size_ = words;
  memory_ = &memory;
}

Buffer Buffer::zeros(size_t words, MemoryLease& memory) {
  Buffer buffer(words, memory);
  std::memset(buffer.data_, 0, words * sizeof(uint64_t));
  return buffer;
}

Buffer::~Buffer() {
  if (data_ == nullptr) return;
  const size_t bytes = size_ * sizeof(uint64_t);
  memory_->shrink(bytes);
  if (std::bit_ceil(bytes) == Slabs::block_bytes && slabs().give_back(data_)) return;
  if (!is_kept_size(bytes) || !block_cache().keep(data_, std::bit_ceil(bytes))) std::free(data_);
}

}  // namespace asterism
