#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "index/inspection/inspect.h"

namespace asterism::cli {

/// What `info` shows.
struct StoreReport {
  StoreDescription store;
  /// Present after `--verify`: the parts that are not on this disk.
  std::optional<std::vector<std::string>> unverified;

  std::string_view partitioner() const { return store.partitioner == Partitioner::hash ? "hash" : "metis"; }
  unsigned id_bits() const { return store.id_width == IdWidth::narrow ? 32 : 64; }
};

std::string store_report_text(const StoreReport& report);
std::string store_report_json(const StoreReport& report);

}  // namespace asterism::cli
