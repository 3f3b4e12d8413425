#pragma once

#include "index/spill/array_file_writer.h"

namespace asterism::storage {

/// Holds numbers until all are known, and then writes them in their smallest encoding.
template <class Number>
class ArrayPacker {
 public:
  explicit ArrayPacker(Workspace& workspace) : earlier_(workspace) {}

  void push(Number number) {
    latest_[latest_count_++] = number;
    if (latest_count_ < latest_.size()) return;
    chooser_.note(latest());
    earlier_.append_records(bytes_of(latest_), sizeof(Number));
    latest_count_ = 0;
  }

  /// It is empty afterwards.
  StoredArray finish(ArrayFileWriter& file, Packing packing) {
    chooser_.note(latest());
    const ArrayEncoding encoding = std::exchange(chooser_, {}).choose(packing);
    const StoredArray array{file.begin_array(encoding.bytes()), encoding};
    BitPacker packer(encoding);
    std::string bytes;
    const auto write = [&](std::span<const Number> numbers) {
      bytes.clear();
      packer.add(numbers, bytes);
      file.append(bytes);
    };
    if (encoding.bits != 0) {
      earlier_.for_each_block([&](std::string_view block) { write(elements_of<Number>(block)); });
      write(latest());
    }
    earlier_.clear();
    latest_count_ = 0;
    return array;
  }

 private:
  std::span<const Number> latest() const { return {latest_.data(), latest_count_}; }

  EncodingChooser chooser_;
  Spool earlier_;
  std::vector<Number> latest_ = std::vector<Number>(2048);
  size_t latest_count_ = 0;
};

}  // namespace asterism::storage
