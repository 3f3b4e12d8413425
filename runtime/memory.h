#pragma once

#include <atomic>
#include <cstdint>
#include <string>

namespace asterism {

/// The memory that all queries of one rank may hold together.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t limit = UINT64_MAX) : limit_(limit) {}
  /// One query's account, which draws on the rank's budget.
  explicit MemoryBudget(MemoryBudget* whole) : limit_(whole->limit_), whole_(whole) {}

  uint64_t limit() const { return limit_; }
  uint64_t used() const { return used_.load(std::memory_order_relaxed); }
  uint64_t peak() const { return peak_.load(std::memory_order_relaxed); }

 private:
  friend class MemoryLease;
  bool take(uint64_t bytes);
  void give_back(uint64_t bytes);

  uint64_t limit_;
  MemoryBudget* whole_ = nullptr;
  std::atomic<uint64_t> used_{0};
  std::atomic<uint64_t> peak_{0};
};

/// One operator's share of a budget, given back when it ends. Safe to use from many threads.
class MemoryLease {
 public:
  /// `holder` names the operator in the error.
  MemoryLease(MemoryBudget& budget, std::string holder) : budget_(budget), holder_(std::move(holder)) {}
  MemoryLease(const MemoryLease&) = delete;
  MemoryLease& operator=(const MemoryLease&) = delete;
  ~MemoryLease() { budget_.give_back(held_); }

  const std::string& holder() const { return holder_; }
  uint64_t held() const { return held_; }

  /// Call before allocating. Throws if the budget cannot spare it.
  void grow(uint64_t bytes);
  void shrink(uint64_t bytes);

 private:
  MemoryBudget& budget_;
  std::string holder_;
  std::atomic<uint64_t> held_{0};
};

}  // namespace asterism
