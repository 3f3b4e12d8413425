#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace asterism::storage {

void* allocate_zeroed(size_t bytes);
void free_zeroed(void* memory, size_t bytes);

/// A zeroed array. A large one lies in huge pages, takes memory only where it is touched, and gives all of it back.
template <class T>
  requires std::is_trivially_copyable_v<T>
class PageArray {
 public:
  explicit PageArray(size_t size = 0) : data_(static_cast<T*>(allocate_zeroed(size * sizeof(T)))), size_(size) {}
  PageArray(PageArray&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  PageArray& operator=(PageArray&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~PageArray() { free_zeroed(data_, size_ * sizeof(T)); }

  T* data() const { return data_; }
  size_t size() const { return size_; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](size_t index) const { return data_[index]; }

 private:
  T* data_;
  size_t size_;
};

}  // namespace asterism::storage
