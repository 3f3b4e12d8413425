#pragma once

#include "runtime/collectors/gathering.h"
#include "runtime/program/code_views.h"

namespace asterism {

/// The table of a DHJ, or the targets of a DRJ that matches. Its bitmap of keys answers most misses from the cache, and
/// the rows of one key lie side by side.
class JoinTable final : public Gathering {
 public:
  JoinTable(const CollectorContext& context, collect::Table spec) : Gathering(context), spec_(spec) {}

  void finish() override;
  const void* view() const override { return &view_; }

 private:
  void choose_keys();
  /// Calls `visit` with each row and the place of its key in the bitmap. Each thread takes the keys of its own words.
  template <class Visit>
  void for_each_key(Visit visit);
  uint64_t number_keys();
  void place_rows(uint64_t keys);

  collect::Table spec_;
  Buffer ranks_;
  Buffer offsets_;
  Buffer rows_;
  JoinTableView view_;
};

}  // namespace asterism
