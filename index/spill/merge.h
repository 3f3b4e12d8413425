#pragma once

#include <algorithm>
#include <vector>

namespace asterism::storage {

/// Visits sorted runs in merged order. A cursor has `advance()`, which moves it to its next element, at first to
/// its first, and says whether there is one. Runs that hardly overlap cost one comparison for each element.
template <class Cursor, class Less, class Visit>
void merge_runs(std::vector<Cursor>& cursors, const Less& less, const Visit& visit) {
  const auto later = [&](const Cursor* left, const Cursor* right) { return less(*right, *left); };
  std::vector<Cursor*> heap;
  for (Cursor& cursor : cursors) {
    if (cursor.advance()) heap.push_back(&cursor);
  }
  std::make_heap(heap.begin(), heap.end(), later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), later);
    Cursor& cursor = *heap.back();
    bool more = true;
    do {
      visit(cursor);
      more = cursor.advance();
    } while (more && (heap.size() == 1 || !later(&cursor, heap.front())));
    if (more) {
      std::push_heap(heap.begin(), heap.end(), later);
    } else {
      heap.pop_back();
    }
  }
}

}  // namespace asterism::storage
