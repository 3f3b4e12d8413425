#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "frontend/stop_signal.h"

namespace asterism::storage {

struct KeyedTerm {
  std::string_view key;
  uint64_t word = 0;  ///< The sort's own.
  uint32_t term = 0;
};

/// Sorts by the keys' bytes, seven at a time, so that it reads what keys share only once.
void sort_by_key(std::span<KeyedTerm> terms, const StopSignal& stop);

}  // namespace asterism::storage
