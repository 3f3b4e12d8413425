#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

namespace asterism::python {

using Buffer = std::shared_ptr<void>;

/// For memory that will all be written. Getting a large buffer's pages in one call takes half the time of a fault for
/// each, and those faults would take longer than the query.
inline Buffer allocate_buffer(size_t bytes) {
  constexpr size_t page = 4096;
  Buffer buffer(std::malloc(bytes + 1), std::free);
  if (!buffer) throw std::bad_alloc();
  const size_t into_page = reinterpret_cast<uintptr_t>(buffer.get()) % page;
  if (bytes >= 8 * page) madvise(static_cast<char*>(buffer.get()) - into_page, into_page + bytes, MADV_POPULATE_WRITE);
  return buffer;
}

}  // namespace asterism::python
