#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>

namespace asterism::jsonld {

/// Memory for one item of a document, which is freed all at once. A small item needs no allocation.
class Arena {
 public:
  std::pmr::memory_resource* resource() { return &memory_; }
  void clear() { memory_.release(); }

  template <class T>
  const T* copy(std::span<const T> values) {
    T* const first = std::pmr::polymorphic_allocator<T>(&memory_).allocate(values.size());
    std::uninitialized_copy(values.begin(), values.end(), first);
    return first;
  }
  std::string_view keep(std::string_view text) { return {copy(std::span(text)), text.size()}; }

 private:
  using Block = std::array<std::byte, size_t{16} << 10>;

  std::unique_ptr<Block> first_block_ = std::make_unique_for_overwrite<Block>();
  std::pmr::monotonic_buffer_resource memory_{first_block_->data(), first_block_->size()};
};

}  // namespace asterism::jsonld
