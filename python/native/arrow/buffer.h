#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

namespace asterism::python {

using Buffer = std::shared_ptr<void>;

inline Buffer allocate_buffer(size_t bytes) {
  Buffer buffer(std::malloc(bytes + 1), std::free);
  if (!buffer) throw std::bad_alloc();
  return buffer;
}

}  // namespace asterism::python
