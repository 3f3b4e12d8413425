#pragma once

#include <cstdint>
#include <iterator>
#include <string_view>
#include "index/packing.h"

namespace asterism::storage {

/// Where an array lies in a file, in bytes.
struct Extent {
  uint64_t offset = 0;
  uint64_t size = 0;
};

/// A PackedArray in a file.
struct StoredArray {
  uint64_t offset = 0;
  ArrayEncoding encoding;
};

struct FileDigest {
  uint64_t size = 0;
  uint64_t checksum = 0;
};

template <class Array>
std::string_view bytes_of(const Array& array) {
  return {reinterpret_cast<const char*>(std::data(array)), std::size(array) * sizeof(*std::data(array))};
}

}  // namespace asterism::storage
