#pragma once

#include <cstddef>
#include <memory>

namespace asterism::python {

using Buffer = std::shared_ptr<void>;

/// The memory of one stream's arrays. A long stream's comes from slabs of huge pages, as faulting in small pages takes
/// longer than filling them. A slab lasts as long as any buffer in it.
class BufferArena {
 public:
  Buffer allocate(size_t bytes);

 private:
  std::shared_ptr<char> slab_;
  size_t slab_size_ = 0;
  size_t slab_used_ = 0;
  size_t total_ = 0;
};

}  // namespace asterism::python
