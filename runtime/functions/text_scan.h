#pragma once

#include <memory>

#include "runtime/values/value.h"

namespace asterism::functions {

struct Call;

/// A short cut through a busy site whose arguments after the first are constants. It has prepared those, and reads a
/// stored text where it lies, in its two pieces. Whatever is unusual it leaves to the function itself.
class TextScan {
 public:
  /// Null if the function, or these constants, have none. The call has its arguments, and outlives the scan.
  static std::unique_ptr<TextScan> prepare(Call& call);

  virtual ~TextScan() = default;
  /// The result for this first argument. It gives an error only to say that it does not know.
  virtual Operand apply(Operand argument) = 0;
};

}  // namespace asterism::functions
