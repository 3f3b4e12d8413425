#pragma once

#include "runtime/collectors/gathering.h"
#include "runtime/joins/value_place.h"

namespace asterism {

/// The table of a join on a band or an inequality. It keeps all words of a row but the first, which is its group.
class SortedTable final : public Gathering, public SortedTableView {
 public:
  SortedTable(const CollectorContext& context, collect::SortedTable spec) : Gathering(context), spec_(spec) {}

  void finish() override;
  const void* view() const override { return static_cast<const SortedTableView*>(this); }

  /// Safe to use from many threads, once the table is complete.
  void find(BandProbe& probe) const;

 private:
  /// What a row is sorted by.
  struct Key {
    uint64_t group = 0;
    TermClass term_class{};
    double place = 0;
    Value text = unbound;  ///< A string, which has no place.
  };
  struct Entry {
    Key key;
    const Value* row = nullptr;
  };

  bool precedes(const Key& left, const Key& right) const;
  /// Nothing if no value can be compared with the limit. `outwards` is -1 for a lower limit and 1 for an upper one.
  std::optional<Key> key_of(const BandProbe::Limit& limit, uint64_t group, double outwards) const;

  const collect::SortedTable spec_;
  Buffer entry_memory_;
  std::span<const Entry> entries_;
  Buffer row_memory_;
  bool has_floats_ = false;
};

}  // namespace asterism
