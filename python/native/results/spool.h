#pragma once

#include <deque>
#include <optional>

#include "python/native/results/batch.h"

namespace asterism::python {

/// Batches that were read ahead, first in and first out. The first stay in memory, and the rest go to a file in TMPDIR
/// that has no name.
class Spool {
 public:
  Spool() = default;
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  void push(Batch batch);
  std::optional<Batch> pop();

  const std::deque<Batch>& in_memory() const { return in_memory_; }
  bool memory_is_full() const { return file_ >= 0 || bytes_in_memory_ >= most_bytes_in_memory; }

 private:
  static constexpr size_t most_bytes_in_memory = size_t{64} << 20;

  void open_file();
  void write(const void* data, size_t size);
  void read(void* data, size_t size);

  std::deque<Batch> in_memory_;
  size_t bytes_in_memory_ = 0;
  int file_ = -1;
  uint64_t written_ = 0;
  uint64_t read_ = 0;
};

}  // namespace asterism::python
