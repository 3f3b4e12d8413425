#pragma once

#include <array>
#include <string>

namespace asterism {

/// The use of one of a thread's two buffers, for code that has no place of its own to keep one between calls.
class ThreadScratch {
 public:
  explicit ThreadScratch(size_t which = 0) : text_(buffers()[which]) { text_.clear(); }
  ThreadScratch(const ThreadScratch&) = delete;
  ThreadScratch& operator=(const ThreadScratch&) = delete;
  ~ThreadScratch() {
    // A thread outlives the query that had a huge literal.
    if (text_.capacity() > largest_kept) std::string().swap(text_);
  }

  std::string& text() { return text_; }

 private:
  static constexpr size_t largest_kept = size_t{1} << 16;

  static std::array<std::string, 2>& buffers() {
    thread_local std::array<std::string, 2> buffers;
    return buffers;
  }

  std::string& text_;
};

}  // namespace asterism
