#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "frontend/stop_signal.h"

// Filling or copying a vector of gigabytes takes longer than a stopped query may go on, so these do it in steps.
namespace asterism {

inline constexpr size_t huge_page_bytes = size_t{2} << 20;
inline constexpr size_t elements_between_checks = size_t{1} << 18;

/// Asks the system for huge pages wherever whole ones fit. They are much quicker to fill and to free.
inline void prefer_huge_pages(void* memory, size_t bytes) {
  if (std::align(huge_page_bytes, huge_page_bytes, memory, bytes) == nullptr) return;
  madvise(memory, bytes - bytes % huge_page_bytes, MADV_HUGEPAGE);
}

template <class Array>
[[gnu::noinline]] void reserve_in_steps(Array& array, size_t capacity, const StopSignal& stop) {
  Array larger(array.get_allocator());
  larger.reserve(capacity);
  prefer_huge_pages(larger.data(), capacity * sizeof(array[0]));
  for (size_t done = 0; done < array.size(); done = larger.size()) {
    stop.check();
    const auto* const first = array.data() + done;
    larger.insert(larger.end(), first, first + std::min(array.size() - done, elements_between_checks));
  }
  array.swap(larger);
}

template <class Array>
[[gnu::always_inline]] inline void push_in_steps(Array& array, typename Array::value_type value,
                                                 const StopSignal& stop) {
  if (array.size() == array.capacity()) reserve_in_steps(array, std::max<size_t>(2 * array.size(), 16), stop);
  array.push_back(value);
}

template <class T>
std::vector<T> filled_in_steps(size_t count, T value, const StopSignal& stop) {
  std::vector<T> array;
  reserve_in_steps(array, count, stop);
  while (array.size() < count) {
    stop.check();
    array.resize(std::min(count, array.size() + elements_between_checks), value);
  }
  return array;
}

}  // namespace asterism
