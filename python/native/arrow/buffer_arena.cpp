#include "python/native/arrow/buffer_arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <utility>

namespace asterism::python {
namespace {

constexpr size_t huge_page = size_t{2} << 20;
constexpr size_t usual_slab = size_t{16} << 20;
constexpr size_t buffer_alignment = 64;

size_t rounded_up(size_t number, size_t unit) { return (number + unit - 1) / unit * unit; }

std::shared_ptr<char> map_slab(size_t size) {
  const size_t mapped = size + huge_page;
  void* const mapping = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();
  char* const start = reinterpret_cast<char*>(rounded_up(reinterpret_cast<uintptr_t>(mapping), huge_page));
  madvise(start, size, MADV_HUGEPAGE);
  return {start, [mapping, mapped](char* /*start*/) { munmap(mapping, mapped); }};
}

}  // namespace

Buffer BufferArena::allocate(size_t bytes) {
  bytes = rounded_up(std::max<size_t>(bytes, 1), buffer_alignment);
  total_ += bytes;
  if (total_ < huge_page) {
    Buffer small(std::aligned_alloc(buffer_alignment, bytes), std::free);
    if (!small) throw std::bad_alloc();
    return small;
  }
  if (slab_used_ + bytes > slab_size_) {
    const size_t size = std::max(usual_slab, rounded_up(bytes, huge_page));
    slab_ = map_slab(size);
    slab_size_ = size;
    slab_used_ = 0;
  }
  return {slab_, slab_.get() + std::exchange(slab_used_, slab_used_ + bytes)};
}

}  // namespace asterism::python
