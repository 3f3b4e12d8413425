#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "index/files/extent.h"
#include "index/spill/workspace.h"

namespace asterism::storage {

template <class T>
std::span<const T> elements_of(std::string_view bytes) {
  return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

/// Records that are written once and read in order, in blocks that go to disk when memory is short. No record is
/// split between blocks. Once written, it can be read by many threads.
class Spool {
 public:
  explicit Spool(Workspace& workspace) : workspace_(&workspace) {}
  Spool(Spool&& other) noexcept = default;
  Spool& operator=(Spool&& other) noexcept;
  ~Spool() { clear(); }

  void append(std::string_view record) {
    if (open_.size() + record.size() > workspace_->block_size()) start_block();
    open_.append(record);
  }
  /// One record.
  void append_parts(std::initializer_list<std::string_view> parts);
  template <class T>
  void push(const T& value) {
    append({reinterpret_cast<const char*>(&value), sizeof value});
  }
  void append_records(std::string_view records, size_t record_size);
  /// Makes the last block count against the memory limit too.
  void close_block();
  void clear() noexcept;

  uint64_t size() const { return closed_size_ + open_.size(); }
  size_t block_count() const { return blocks_.size() + (open_.empty() ? 0 : 1); }
  /// Never empty. It may lie in `buffer`. Throws once the load is stopped.
  std::string_view block(size_t index, std::string& buffer) const;

  template <class Visit>
  void for_each_block(const Visit& visit) const {
    std::string buffer;
    for (size_t index = 0; index < block_count(); ++index) visit(block(index, buffer));
  }
  template <class T, class Visit>
  void for_each(const Visit& visit) const {
    for_each_block([&](std::string_view bytes) {
      for (const T& element : elements_of<T>(bytes)) visit(element);
    });
  }

 private:
  struct Block {
    std::string kept;  ///< Empty if it is spilled.
    Extent spilled;
  };

  void start_block();

  Workspace* workspace_;
  std::vector<Block> blocks_;
  uint64_t closed_size_ = 0;
  std::string open_;
};

/// Steps through a spool's blocks. It must not move while a block is in use.
class SpoolReader {
 public:
  explicit SpoolReader(const Spool& spool) : spool_(&spool) {}

  /// Empty at the end.
  std::string_view next_block() {
    return next_ < spool_->block_count() ? spool_->block(next_++, buffer_) : std::string_view();
  }

 private:
  const Spool* spool_;
  size_t next_ = 0;
  std::string buffer_;
};

}  // namespace asterism::storage
