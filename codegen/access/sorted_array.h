#pragma once

#include <functional>

#include "codegen/ir/label.h"

namespace asterism::codegen {

/// An array whose elements ascend within the ranges that are searched.
struct SortedArray {
  std::function<Reg(Reg)> element;

  /// One that has every `stride`-th word from that address.
  static SortedArray of_words(Reg data, size_t stride = 1) {
    return {[data, stride](Reg index) { return data.element(index * stride, sizeof(uint64_t)); }};
  }

  Reg operator[](Reg index) const { return element(index); }

  /// The first position from `begin` to `end` whose element is not less than the value.
  Reg lower_bound(Reg begin, Reg end, Reg value) const;
  /// The same in steps that double, for a position that is probably near `begin`.
  Reg gallop(Reg begin, Reg end, Reg value) const;
};

}  // namespace asterism::codegen
