#pragma once

#include "runtime/collectors/gathering.h"
#include "runtime/collectors/table_arrays.h"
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
  TableKeyRange choose_keys() const;

  collect::Table spec_;
  TableArrays arrays_;
  JoinTableView view_;
};

}  // namespace asterism
