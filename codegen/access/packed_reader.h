#pragma once

#include "codegen/access/sorted_array.h"
#include "optimizer/facts/array_shapes.h"

namespace asterism::codegen {

/// Emits the reads of a PackedArray. What its shape tells is a constant, and the rest is read where this is
/// constructed.
class PackedReader {
 public:
  /// What holds for every array of its kind, in any store.
  struct Kind {
    bool whole_bytes = true;
    bool may_slope = false;
  };

  PackedReader(Reg address, const KnownShape& shape, Kind kind, std::string_view name);
  /// Numbers of that many bytes each, at most 4, without a base.
  static PackedReader of_bytes(Reg data, Reg bytes);

  Reg operator[](Input index) const;
  /// The later number less the earlier one, for which the base need not be added.
  Reg difference(Reg earlier, Reg later) const;
  /// The same for the next number.
  Reg step_from(Reg index) const;
  /// Its number 0 is this one's `first`. For whole bytes, without a slope.
  PackedReader from(Reg first) const { return at(data_.advanced(first * bytes(), 1)); }
  /// The same encoding over other bytes.
  PackedReader at(Reg data) const;
  SortedArray sorted() const {
    return {[*this](Reg index) { return (*this)[index]; }};
  }

  Reg data() const { return data_; }
  Reg bytes() const { return bytes_; }  ///< Only where they are whole.
  Reg base() const { return base_; }

 private:
  PackedReader() = default;
  Reg field(Reg index) const;

  std::optional<uint8_t> known_bits_;
  bool whole_bytes_ = true;
  Reg data_, bits_, bytes_, mask_, base_;
  Reg slope_mask_;  ///< All ones with a slope, and else 0.
};

}  // namespace asterism::codegen
