#pragma once

#include <new>

#include "frontend/ample_stack.h"
#include "frontend/current_error.h"

namespace asterism {

/// Runs the body of a function of the library. Its caller may have a small stack, and expects no std::bad_alloc.
template <class Body>
auto public_call(const Body& body) try {
  return with_ample_stack(body);
} catch (const std::bad_alloc&) {
  throw current_error();
}

}  // namespace asterism
