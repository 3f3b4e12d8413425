#include "index/spill/page_array.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace asterism::storage {
namespace {

constexpr size_t smallest_mapping = 1 << 20;

}  // namespace

void* allocate_zeroed(size_t bytes) {
  if (bytes == 0) return nullptr;
  if (bytes < smallest_mapping) {
    void* memory = std::calloc(bytes, 1);
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

void free_zeroed(void* memory, size_t bytes) {
  if (bytes < smallest_mapping) {
    std::free(memory);
  } else {
    munmap(memory, bytes);
  }
}

}  // namespace asterism::storage
