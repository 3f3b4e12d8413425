#pragma once

#include <algorithm>
#include <cstddef>

#include "runtime/collectors/collector.h"

namespace asterism {

/// Sorts trivial elements on all threads, in steps between which the query can stop.
template <class T, class Less>
void parallel_sort(T* elements, size_t count, Less less, const CollectorContext& context) {
  constexpr size_t run = 16384;
  if (count <= run) return std::sort(elements, elements + count, less);
  const auto for_each_run = [&](const auto& body) {
    context.parallel_loop()((count + run - 1) / run,
                            [&](size_t index) { body(index * run, std::min(count, (index + 1) * run)); });
  };
  for_each_run([&](size_t begin, size_t end) { std::sort(elements + begin, elements + end, less); });

  const Buffer spare((count * sizeof(T) + 7) / 8, context.memory);
  T* from = elements;
  T* to = spare.as<T>();
  for (size_t sorted = run; sorted < count; sorted *= 2, std::swap(from, to)) {
    for_each_run([&](size_t begin, size_t end) {
      const size_t first = begin / (2 * sorted) * (2 * sorted);
      const size_t middle = std::min(count, first + sorted);
      const size_t last = std::min(count, middle + sorted);
      // Where the left run has got to when the merge has written up to this place.
      const auto left_at = [&](size_t place) {
        size_t low = place - std::min(place - first, last - middle);
        for (size_t high = std::min(place, middle); low < high;) {
          const size_t left = (low + high) / 2;
          if (less(from[middle + (place - left) - 1], from[left])) {
            high = left;
          } else {
            low = left + 1;
          }
        }
        return low;
      };
      const size_t left_begin = left_at(begin);
      const size_t left_end = left_at(end);
      std::merge(from + left_begin, from + left_end, from + middle + (begin - left_begin),
                 from + middle + (end - left_end), to + begin, less);
    });
  }
  if (from != elements)
    for_each_run([&](size_t begin, size_t end) { std::copy(from + begin, from + end, to + begin); });
}

}  // namespace asterism
