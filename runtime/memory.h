#pragma once

#include <atomic>
#include <cstdint>
#include <string>

namespace asterism {

/// The memory that all queries of one rank may hold together.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t limit = UINT64_MAX) : limit_(limit) {}

  uint64_t limit() const { return limit_; }
  uint64_t used() const { return used_.load(std::memory_order_relaxed); }

 private:
  friend class MemoryLease;
  uint64_t limit_;
  std::atomic<uint64_t> used_{0};
};

/// One operator's share of a budget, given back when it ends. Safe to use from many threads.
class MemoryLease {
 public:
  /// `holder` names the operator in the error.
  MemoryLease(MemoryBudget& budget, std::string holder) : budget_(budget), holder_(std::move(holder)) {}
  MemoryLease(const MemoryLease&) = delete;
  MemoryLease& operator=(const MemoryLease&) = delete;
  ~MemoryLease() { budget_.used_ -= held_; }

  /// Call before allocating. Throws if the budget cannot spare it.
  void grow(uint64_t bytes);
  void shrink(uint64_t bytes);

 private:
  MemoryBudget& budget_;
  std::string holder_;
  std::atomic<uint64_t> held_{0};
};

}  // namespace asterism
