#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "index/large_arrays.h"
#include "index/packed_array.h"

// How numbers become a PackedArray.
namespace asterism {

/// All of a PackedArray but its bytes. Stores hold this struct.
struct ArrayEncoding {
  uint64_t count = 0;
  uint64_t base = 0;
  uint32_t bits = 0;
  uint32_t slope = 0;

  uint64_t bytes() const { return (count * bits + 7) / 8; }
  bool is_valid() const { return (bits <= 56 || bits == 64) && slope <= 1 && count < uint64_t{1} << 57; }
  PackedArray over(const char* data) const {
    return {reinterpret_cast<const uint8_t*>(data), bits, low_bits(bits), base, slope};
  }
};

/// What an array's readers can handle.
struct Packing {
  bool whole_bytes = true;  ///< Such fields are read without a shift, which pays in the arrays that most loops read.
  bool may_slope = false;
};

/// Finds the smallest encoding for the numbers that it is shown, in their order. They are below 2^62.
class EncodingChooser {
 public:
  template <class Number>
  void note(std::span<const Number> numbers) {
    Spread plain = plain_;
    Spread sloped = sloped_;
    for (size_t i = 0; i < numbers.size(); ++i) {
      plain.add(static_cast<int64_t>(numbers[i]));
      sloped.add(static_cast<int64_t>(numbers[i] - (count_ + i)));
    }
    plain_ = plain;
    sloped_ = sloped;
    count_ += numbers.size();
  }

  ArrayEncoding choose(Packing packing) const;

 private:
  struct Spread {
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;

    void add(int64_t number) {
      least = std::min(least, number);
      most = std::max(most, number);
    }
  };

  uint64_t count_ = 0;
  Spread plain_;
  Spread sloped_;  ///< Of each number less its position.
};

/// Writes an array's bytes, some numbers at a time.
class BitPacker {
 public:
  explicit BitPacker(const ArrayEncoding& encoding) : encoding_(encoding) {}

  /// Appends the bytes that these numbers complete.
  template <class Number>
  void add(std::span<const Number> numbers, std::string& out) {
    const size_t start = out.size();
    const uint64_t bits = encoding_.bits;
    const uint64_t slope = encoding_.slope;
    out.resize(start + numbers.size() * bits / 8 + 2 * sizeof(uint64_t));
    char* next = out.data() + start;
    uint64_t frame = encoding_.base + slope * done_;
    uint64_t open = open_;
    uint64_t open_bits = open_bits_;
    for (const Number number : numbers) {
      open |= (number - frame) << open_bits;
      std::memcpy(next, &open, sizeof open);
      const uint64_t filled = open_bits + bits;
      next += filled / 8;
      open = filled == 64 ? 0 : open >> (filled / 8 * 8);
      open_bits = filled % 8;
      frame += slope;
    }
    open_ = open;
    open_bits_ = open_bits;
    done_ += numbers.size();
    out.resize(next - out.data());
    if (done_ == encoding_.count && open_bits_ != 0 && !numbers.empty()) out += static_cast<char>(open_);
  }

 private:
  ArrayEncoding encoding_;
  uint64_t done_ = 0;
  uint64_t open_ = 0;  ///< The bits of the byte that is not yet full.
  uint64_t open_bits_ = 0;
};

/// A PackedArray that owns its bytes. Its view lasts while it is moved.
class PackedVector {
 public:
  PackedVector() = default;

  /// `fill` gets the address of the bytes.
  template <class Fill>
  PackedVector(const ArrayEncoding& encoding, const Fill& fill) : encoding_(encoding) {
    bytes_.reserve(encoding.bytes() + packed_padding);
    prefer_huge_pages(bytes_.data(), bytes_.capacity());
    bytes_.resize(encoding.bytes() + packed_padding);
    fill(bytes_.data());
  }

  template <class Array>
  static PackedVector of(const Array& array, Packing packing = {}) {
    const std::span<const typename Array::value_type> numbers(array);
    EncodingChooser chooser;
    chooser.note(numbers);
    PackedVector packed;
    packed.encoding_ = chooser.choose(packing);
    packed.bytes_.reserve(packed.encoding_.bytes() + packed_padding);
    BitPacker(packed.encoding_).add(numbers, packed.bytes_);
    packed.bytes_.resize(packed.encoding_.bytes() + packed_padding);
    return packed;
  }

  const ArrayEncoding& encoding() const { return encoding_; }
  std::string_view bytes() const { return std::string_view(bytes_).substr(0, encoding_.bytes()); }
  PackedArray view() const { return bytes_.empty() ? PackedArray{} : encoding_.over(bytes_.data()); }

 private:
  ArrayEncoding encoding_;
  std::string bytes_;  ///< The padding makes it too long to lie inside its object.
};

}  // namespace asterism
