#pragma once

#include <cstddef>
#include <functional>

namespace asterism {

/// Calls `body` for each number below `count`, on several threads, and returns when all calls have. After an exception,
/// or once the work is stopped, it leaves calls out and throws.
using ParallelLoop = std::function<void(size_t count, const std::function<void(size_t)>& body)>;

}  // namespace asterism
