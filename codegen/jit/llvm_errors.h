#pragma once

#include <llvm/Support/Error.h>

#include "frontend/error.h"

namespace asterism::codegen {

inline void check(llvm::Error error) {
  if (error) throw Error(ErrorKind::internal, "LLVM failed: " + llvm::toString(std::move(error)));
}

template <class T>
T checked(llvm::Expected<T> result) {
  check(result.takeError());
  return std::move(*result);
}

}  // namespace asterism::codegen
