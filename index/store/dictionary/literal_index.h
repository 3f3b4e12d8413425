#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string>

#include "index/views.h"

namespace asterism::storage {

/// What queries have found out about stored terms by decoding them, kept by id while the store is open. It starts empty
/// and takes memory only for the pages that are written, so a small query pays nothing for a large store.
/// Safe to use from many threads.
class LiteralIndex {
 public:
  /// Two terms have the same annotation if they are of one TermClass, and have the same language tag or datatype.
  /// A code stands for one annotation. 0 stands for none.
  using AnnotationCode = uint16_t;

  explicit LiteralIndex(const DictionaryView& view);
  LiteralIndex(const LiteralIndex&) = delete;
  LiteralIndex& operator=(const LiteralIndex&) = delete;
  ~LiteralIndex();

  /// The code of each id for which `annotation_code` has been called, and 0 for the others. It is indexed by the id.
  const std::atomic<AnnotationCode>* annotation_codes() const { return codes_; }
  /// 0 if the store has more annotations than there are codes, and this one came too late.
  AnnotationCode annotation_code(uint64_t id) const;

  /// For a dateTime or a date: whether it is later than all ids before it in its class, and not just spelled otherwise.
  bool starts_instant(uint64_t id) const {
    const Instant known = instants_[id - view_.start_of(TermClass::date_time)].load(std::memory_order_relaxed);
    return (known != Instant::unknown ? known : find_instant(id)) == Instant::starts;
  }

  /// The ids from `begin` to before `end`.
  struct IdInterval {
    uint64_t begin = 0;
    uint64_t end = 0;

    bool has(uint64_t id) const { return id - begin < end - begin; }
    bool empty() const { return begin == end; }
  };

  /// The `other` literals of a datatype, well-formed or not.
  IdInterval with_datatype(std::string_view datatype) const;
  /// It holds all times, durations and the like that are `other` literals, and perhaps some literals between them.
  /// Their ids tell neither their order nor whether they are equal.
  IdInterval unordered_times() const { return unordered_times_; }

 private:
  enum class Instant : uint8_t { unknown, starts, continues };
  static constexpr size_t annotation_slots = 4096;

  AnnotationCode code_of(TermClass term_class, std::string_view name) const;
  Instant find_instant(uint64_t id) const;

  struct Annotation {
    TermClass term_class;
    std::string name;
  };

  const DictionaryView& view_;
  IdInterval unordered_times_;
  size_t mapped_bytes_;
  std::atomic<AnnotationCode>* codes_;
  std::atomic<Instant>* instants_;  ///< Counted from the first dateTime. The dates follow the dateTimes.
  /// A hash table that only grows. The place of an annotation gives its code.
  mutable std::array<std::atomic<const Annotation*>, annotation_slots> annotations_{};
};

}  // namespace asterism::storage
