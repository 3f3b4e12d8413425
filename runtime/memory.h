#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <string>

namespace asterism {

class SpillFile;
class SpillSpace;

/// How full a rank's memory may get, in eighths of its limit, before something goes to disk. What cannot leave memory
/// again stops first, so that it does not squeeze the others. The last eighth is for what cannot spill at all.
enum class FillMark : uint8_t {
  lasting = 4,  ///< For join tables, kept rows and computed terms.
  working = 6,  ///< For sorts, groups and DISTINCT, which write out what they hold and go on.
  any = 7,      ///< For every Buffer.
};

/// The memory that all queries of one rank may hold together.
class MemoryBudget {
 public:
  /// Without a spill space, or where that is off, a query that does not fit fails.
  explicit MemoryBudget(uint64_t limit = UINT64_MAX, SpillSpace* spill_space = nullptr);
  /// One query's account, which draws on the rank's budget and has a spill file of its own.
  explicit MemoryBudget(MemoryBudget* whole);
  ~MemoryBudget();

  uint64_t limit() const { return limit_; }
  uint64_t used() const { return used_.load(std::memory_order_relaxed); }
  uint64_t peak() const { return peak_.load(std::memory_order_relaxed); }
  /// The size of its spill file.
  uint64_t spilled() const;

 private:
  friend class MemoryLease;
  bool take(uint64_t bytes);
  void give_back(uint64_t bytes);

  uint64_t limit_;
  MemoryBudget* whole_ = nullptr;
  SpillSpace* spill_space_;
  std::unique_ptr<SpillFile> spill_file_;
  std::atomic<uint64_t> used_{0};
  std::atomic<uint64_t> peak_{0};
};

/// One operator's share of a budget, given back when it ends. Safe to use from many threads.
class MemoryLease {
 public:
  /// `holder` names the operator in the error. Past the mark, its Buffers lie on disk.
  MemoryLease(MemoryBudget& budget, std::string holder, FillMark mark = FillMark::any)
      : budget_(budget), holder_(std::move(holder)), mark_(mark) {}
  MemoryLease(const MemoryLease&) = delete;
  MemoryLease& operator=(const MemoryLease&) = delete;
  ~MemoryLease() { budget_.give_back(held_); }

  MemoryBudget& budget() const { return budget_; }
  const std::string& holder() const { return holder_; }
  FillMark mark() const { return mark_; }
  uint64_t held() const { return held_; }

  /// Call before allocating. Throws if the budget cannot spare it.
  void grow(uint64_t bytes);
  /// Grows, unless the bytes belong on disk: then it returns false.
  bool grow_up_to(FillMark mark, uint64_t bytes);
  void shrink(uint64_t bytes);

  /// The bytes that the rank has free below the mark.
  uint64_t room_below(FillMark mark) const;
  /// Whether that many more bytes would pass the mark, and the disk has room for them.
  bool is_short_of(uint64_t bytes, FillMark mark) const;

  /// What a sort, a grouping or a DISTINCT could write out.
  struct Holding {
    uint64_t bytes = 0;
    uint64_t wanted = 0;  ///< The further bytes that it needs otherwise.
    unsigned level = 0;   ///< How often these rows have been on disk.
  };
  bool should_spill(Holding holding) const;
  /// So much any of them may hold, as it would gain nothing by writing out less.
  uint64_t least_share() const { return std::max(budget_.limit_ / 64, uint64_t{512} << 10); }
  /// Only once one of the above has said that something belongs on disk.
  SpillFile& spill_file() const { return *budget_.spill_file_; }

 private:
  bool has_a_disk() const;
  bool is_forced() const;

  MemoryBudget& budget_;
  std::string holder_;
  FillMark mark_;
  std::atomic<uint64_t> held_{0};
};

}  // namespace asterism
