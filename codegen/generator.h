#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "optimizer/optimizer.h"
#include "runtime/program/program.h"

namespace asterism {

/// Where a plan's node ended up.
struct NodeSite {
  std::optional<uint32_t> pipeline;
  std::optional<uint32_t> counter;     ///< Of its rows.
  std::vector<ChannelIndex> channels;  ///< Through which it ships.
};

struct GeneratedQuery {
  Program program;
  std::string bitcode;
  std::map<const Plan*, NodeSite> sites;
};

struct GenerateOptions {
  bool count_rows = false;
  bool verify = false;
};

GeneratedQuery generate(const QueryPlan& plan, const Store& store, GenerateOptions options, const StopSignal& stop);

}  // namespace asterism
