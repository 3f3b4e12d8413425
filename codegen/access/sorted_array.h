#pragma once

#include <functional>

#include "codegen/ir/label.h"

namespace asterism::codegen {

/// An array whose elements ascend within the ranges that are searched.
struct SortedArray {
  Reg data;
  size_t element_bytes = 0;
  size_t stride = 1;  ///< In elements.

  Reg operator[](Reg index) const { return data.element(index * stride, element_bytes); }

  /// The first position from `begin` to `end` whose element is not less than the value.
  Reg lower_bound(Reg begin, Reg end, Reg value) const;
  /// The same in steps that double, for a position that is probably near `begin`.
  Reg gallop(Reg begin, Reg end, Reg value) const;
};

/// As SortedArray::lower_bound, for elements that take some code to read.
Reg first_not_less(const std::function<Reg(Reg)>& element_at, Reg begin, Reg end, Reg value);

}  // namespace asterism::codegen
