#pragma once

#include <algorithm>
#include <queue>

#include "index/packed_array.h"
#include "index/spill/array_packer.h"

namespace asterism::storage {

/// Finds the order of SOP within each run of SPO, or that of OSP within OPS.
template <class Id>
class RunOrder {
 public:
  RunOrder(const PackedArray& properties, const PackedArray& other_ends, ArrayPacker<Id>& out)
      : properties_(properties), other_ends_(other_ends), out_(out) {}

  /// Pushes the run's rows by their other end. Rows that tie keep their order, which is that of property and graph.
  void add_run(uint64_t begin, uint64_t end, const StopSignal& stop) {
    constexpr uint64_t longest_sorted_run = 128;
    if (properties_[begin] == properties_[end - 1]) {
      for (uint64_t row = begin; row < end; ++row) out_.push(static_cast<Id>(row));
    } else if (end - begin <= longest_sorted_run) {
      sort(begin, end);
    } else {
      merge(begin, end, stop);
    }
  }

 private:
  struct Place {
    uint64_t other_end;
    uint64_t row;
    uint64_t end;  ///< Of its property's rows.

    bool operator<(const Place& other) const {
      return std::pair(other_end, row) < std::pair(other.other_end, other.row);
    }
    bool operator>(const Place& other) const { return other < *this; }
  };

  void sort(uint64_t begin, uint64_t end) {
    sorted_.clear();
    for (uint64_t row = begin; row < end; ++row) sorted_.push_back({other_ends_[row], row, end});
    std::sort(sorted_.begin(), sorted_.end());
    for (const Place& place : sorted_) out_.push(static_cast<Id>(place.row));
  }

  /// The rows of each property are sorted already, so a hub takes no memory for its rows.
  void merge(uint64_t begin, uint64_t end, const StopSignal& stop) {
    std::priority_queue<Place, std::vector<Place>, std::greater<>> heads;
    while (begin < end) {
      const uint64_t next = properties_.lower_bound(begin, end, properties_[begin] + 1);
      heads.push({other_ends_[begin], begin, next});
      begin = next;
    }
    while (!heads.empty()) {
      stop.check();
      const Place first = heads.top();
      heads.pop();
      out_.push(static_cast<Id>(first.row));
      if (first.row + 1 < first.end) heads.push({other_ends_[first.row + 1], first.row + 1, first.end});
    }
  }

  PackedArray properties_;
  PackedArray other_ends_;
  ArrayPacker<Id>& out_;
  std::vector<Place> sorted_;
};

}  // namespace asterism::storage
