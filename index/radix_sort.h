#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "frontend/parallel_loop.h"

namespace asterism {

template <class Row>
bool row_less(const Row& left, const Row& right) {
  for (size_t column = 0; column + 1 < left.size(); ++column) {
    if (left[column] != right[column]) return left[column] < right[column];
  }
  return left.back() < right.back();
}

/// A radix sort from the most significant digit, which takes each digit from the range that its rows really span.
///
/// Each pass is stable and a sorted range is left alone, so one permutation is derived from another at the cost of
/// only the columns that move: PSO from SPO takes one pass. Each level of recursion uses up four bits or more.
template <class Row>
class RadixSort {
 public:
  explicit RadixSort(ParallelLoop in_parallel) : in_parallel_(std::move(in_parallel)) {}

  /// `spare` has room for as many rows.
  void sort(Row* rows, Row* spare, size_t count) const { sort_range(rows, spare, count, 0, false); }

 private:
  static constexpr size_t insertion_rows = 40;
  static constexpr size_t parallel_rows = 32 << 10;
  static constexpr size_t most_parts = 64;
  static constexpr unsigned digit_bits = 11;

  struct Digit {
    size_t column = 0;
    uint64_t low = 0;
    unsigned shift = 0;
    size_t buckets = 0;
    bool ascending = true;  ///< Whether the rows are in its order already.

    size_t of(const Row& row) const { return (row[column] - low) >> shift; }
  };

  /// Of one column over consecutive rows.
  struct Spread {
    Row::value_type low;
    Row::value_type high;
    bool ascending;

    void extend(Spread next) {
      ascending &= next.ascending & (next.low >= high);
      low = std::min(low, next.low);
      high = std::max(high, next.high);
    }
  };

  /// The rows agree before `column`. They end up in `other` if `to_other`, else where they are.
  void sort_range(Row* rows, Row* other, size_t count, size_t column, bool to_other) const {
    if (count <= insertion_rows) return insertion_sort(rows, to_other ? other : rows, count);
    if (std::is_sorted(rows, rows + count, [](const Row& left, const Row& right) { return row_less(left, right); })) {
      if (to_other) std::copy_n(rows, count, other);
      return;
    }
    const Digit digit = first_digit(rows, count, column);
    const std::vector<size_t> ends = distribute(rows, other, count, digit);
    if (!digit.ascending) {
      std::swap(rows, other);
      to_other = !to_other;
    }
    const auto begin_of = [&](size_t bucket) { return bucket == 0 ? 0 : ends[bucket - 1]; };
    const auto sort_bucket = [&](size_t bucket) {
      const size_t begin = begin_of(bucket);
      sort_range(rows + begin, other + begin, ends[bucket] - begin, digit.column, to_other);
    };
    // With skewed keys one bucket has most rows, and all threads must work inside it.
    const auto goes_alone = [&](size_t bucket) {
      return count < parallel_rows || ends[bucket] - begin_of(bucket) > std::max(count / 16, parallel_rows);
    };
    for (size_t bucket = 0; bucket < digit.buckets; ++bucket) {
      if (goes_alone(bucket)) sort_bucket(bucket);
    }
    if (count < parallel_rows) return;
    in_parallel_(digit.buckets, [&](size_t bucket) {
      if (!goes_alone(bucket)) sort_bucket(bucket);
    });
  }

  static size_t parts_for(size_t count) { return std::clamp<size_t>(2 * count / parallel_rows, 1, most_parts); }

  /// `visit` gets a part's number and its rows.
  template <class Visit>
  void for_each_part(const Row* rows, size_t count, const Visit& visit) const {
    const size_t parts = parts_for(count);
    if (parts == 1) return visit(0, std::span(rows, count));
    in_parallel_(parts, [&](size_t part) {
      visit(part, std::span(rows + count * part / parts, rows + count * (part + 1) / parts));
    });
  }

  static void insertion_sort(const Row* rows, Row* sorted, size_t count) {
    for (size_t next = 0; next < count; ++next) {
      const Row row = rows[next];
      size_t place = next;
      for (; place > 0 && row_less(row, sorted[place - 1]); --place) sorted[place] = sorted[place - 1];
      sorted[place] = row;
    }
  }

  /// Some rows must differ.
  Digit first_digit(const Row* rows, size_t count, size_t column) const {
    for (;; ++column) {
      std::array<Spread, most_parts> spreads;
      for_each_part(rows, count, [&](size_t part, std::span<const Row> own) {
        Spread spread{own[0][column], own[0][column], true};
        for (const Row& row : own) spread.extend({row[column], row[column], true});
        spreads[part] = spread;
      });
      for (size_t part = 1; part < parts_for(count); ++part) spreads[0].extend(spreads[part]);
      const auto [low, high, ascending] = spreads[0];
      if (low == high) continue;
      const uint64_t span = high - low;
      const unsigned bits = std::min<unsigned>(digit_bits, std::bit_width(count) - 2);
      const unsigned shift = std::max<unsigned>(std::bit_width(span), bits) - bits;
      return {column, low, shift, (span >> shift) + 1, ascending};
    }
  }

  /// Copies the rows to `other` in the digit's order, unless they have it. Returns where each bucket ends.
  std::vector<size_t> distribute(const Row* rows, Row* other, size_t count, Digit digit) const {
    const size_t parts = parts_for(count);
    std::vector<size_t> places(parts * digit.buckets);
    const auto for_each_row = [&](const auto& visit) {
      for_each_part(rows, count, [&, digit](size_t part, std::span<const Row> own_rows) {
        size_t* own = places.data() + part * digit.buckets;
        for (const Row& row : own_rows) visit(own[digit.of(row)], row);
      });
    };
    for_each_row([](size_t& place, const Row&) { ++place; });
    std::vector<size_t> ends(digit.buckets);
    size_t total = 0;
    for (size_t bucket = 0; bucket < digit.buckets; ++bucket) {
      for (size_t part = 0; part < parts; ++part) total += std::exchange(places[part * digit.buckets + bucket], total);
      ends[bucket] = total;
    }
    if (!digit.ascending) for_each_row([other](size_t& place, const Row& row) { other[place++] = row; });
    return ends;
  }

  ParallelLoop in_parallel_;
};

}  // namespace asterism
