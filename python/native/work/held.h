#pragma once

#include <memory>

#include "python/native/work/gil.h"
#include "python/native/work/job.h"

namespace asterism::python {

/// Makes an object for Python to hold. It is destroyed without the GIL, as that may wait for the engine, and not at all
/// in the child of a fork.
template <class Object, class... Arguments>
std::shared_ptr<Object> make_held(Arguments&&... arguments) {
  return {new Object(std::forward<Arguments>(arguments)...), [origin = std::make_shared<Scope>()](Object* object) {
            if (!origin->is_inherited()) without_gil([&] { delete object; });
          }};
}

}  // namespace asterism::python
