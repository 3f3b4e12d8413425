#pragma once

#include <cstdint>

namespace asterism {

enum class Partitioner : uint8_t { hash, metis };

}  // namespace asterism
