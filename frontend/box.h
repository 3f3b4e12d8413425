#pragma once

#include <memory>
#include <utility>

namespace asterism {

/// An immutable value on the heap, so that recursive types can be values. Copies share it.
template <class T>
class Box {
 public:
  Box(T value) : value_(std::make_shared<const T>(std::move(value))) {}

  const T& operator*() const { return *value_; }
  const T* operator->() const { return value_.get(); }
  const T* get() const { return value_.get(); }

 private:
  std::shared_ptr<const T> value_;
};

}  // namespace asterism
