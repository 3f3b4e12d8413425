#pragma once

#include <memory>
#include <mutex>

#include "optimizer/logical/rdfs_schema.h"

namespace asterism {

/// What queries under entailment have read of one version's schemas.
struct KnownSchemas {
  std::mutex mutex;
  /// By the graphs that were merged. Absent stands for all.
  std::map<std::optional<std::vector<TermId>>, std::shared_ptr<const RdfsSchema>> by_graphs;
  std::shared_ptr<const std::vector<TermId>> graphs_with_a_schema;
};

}  // namespace asterism
