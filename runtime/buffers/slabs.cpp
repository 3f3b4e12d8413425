#include "runtime/buffers/slabs.h"

#include <sys/mman.h>

#include <bit>

namespace asterism {

Slabs::~Slabs() {
  for (const auto& [slab, used] : used_) munmap(slab, slab_bytes);
}

void* Slabs::take() {
  const std::lock_guard lock(mutex_);
  if (with_room_.empty()) {
    void* const fresh = mmap(nullptr, slab_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (fresh == MAP_FAILED) return nullptr;
    madvise(fresh, slab_bytes, MADV_HUGEPAGE);
    with_room_.insert(static_cast<char*>(fresh));
  }
  char* const slab = *with_room_.begin();
  uint64_t& used = used_[slab];
  const int place = std::countr_one(used);
  used |= uint64_t{1} << place;
  if (used == UINT64_MAX) with_room_.erase(slab);
  return slab + place * block_bytes;
}

bool Slabs::give_back(void* block) {
  std::unique_lock lock(mutex_);
  auto found = used_.upper_bound(static_cast<char*>(block));
  if (found == used_.begin()) return false;
  char* const slab = (--found)->first;
  const uintptr_t offset = std::bit_cast<uintptr_t>(block) - std::bit_cast<uintptr_t>(slab);
  if (offset >= slab_bytes) return false;
  found->second &= ~(uint64_t{1} << (offset / block_bytes));
  with_room_.insert(slab);
  // The last one stays, or a stream of blocks would map and unmap it for each.
  if (found->second != 0 || with_room_.size() == 1) return true;
  with_room_.erase(slab);
  used_.erase(found);
  lock.unlock();
  munmap(slab, slab_bytes);
  return true;
}

}  // namespace asterism
