#pragma once

#include <cstdint>

// The structures of Arrow's C data interface and C stream interface, whose layout the Arrow format fixes.
namespace asterism::python {

struct ArrowSchema {
  static constexpr int64_t nullable = 2;

  const char* format = nullptr;
  const char* name = nullptr;
  const char* metadata = nullptr;
  int64_t flags = 0;
  int64_t n_children = 0;
  ArrowSchema** children = nullptr;
  ArrowSchema* dictionary = nullptr;
  void (*release)(ArrowSchema*) = nullptr;
  void* private_data = nullptr;
};

struct ArrowArray {
  int64_t length = 0;
  int64_t null_count = 0;
  int64_t offset = 0;
  int64_t n_buffers = 0;
  int64_t n_children = 0;
  const void** buffers = nullptr;
  ArrowArray** children = nullptr;
  ArrowArray* dictionary = nullptr;
  void (*release)(ArrowArray*) = nullptr;
  void* private_data = nullptr;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema* out) = nullptr;
  int (*get_next)(ArrowArrayStream*, ArrowArray* out) = nullptr;
  const char* (*get_last_error)(ArrowArrayStream*) = nullptr;
  void (*release)(ArrowArrayStream*) = nullptr;
  void* private_data = nullptr;
};

/// Gives one of the three structures what it points to, to keep until it is released.
template <class Structure, class Content>
void give_content(Structure& structure, Content* content) {
  structure.private_data = content;
  structure.release = [](Structure* released) {
    delete static_cast<Content*>(released->private_data);
    released->release = nullptr;
  };
}

}  // namespace asterism::python
