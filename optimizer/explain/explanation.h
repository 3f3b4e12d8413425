#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "optimizer/optimizer.h"

// A plan for people, and what happened when it ran.
namespace asterism {

struct Shipping {
  uint64_t bytes = 0;
  uint64_t rounds = 0;
};

struct NodeFigures {
  std::optional<uint64_t> rows;
  std::optional<uint32_t> pipeline;
  std::optional<Shipping> shipping;
  std::vector<uint64_t> rows_by_worker;
};

struct RunFigures {
  struct Pipeline {
    std::string description;
    double seconds = 0;
    bool optimized = false;
  };
  struct Rank {
    uint64_t rows = 0;  ///< That left any operator there. The master has those of the result.
    double working_seconds = 0;
    double polling_seconds = 0;
    uint64_t bytes_sent = 0;
    uint64_t bytes_received = 0;
  };

  std::vector<Pipeline> pipelines;
  std::vector<Rank> ranks;  ///< The master and its workers, if it has any.
  uint64_t rows = 0;
  Shipping shipping;
  std::vector<std::pair<std::string, double>> timing;  ///< Seconds, by phase.
  uint64_t bytes_spilled = 0;
};

struct ExplainedNode {
  std::string name;
  std::string detail;
  double estimated_rows = 0;
  double cost = 0;
  NodeFigures figures;
  std::vector<ExplainedNode> inputs;
};

struct Explanation {
  ExplainedNode root;
  std::vector<std::string> notes;
  std::optional<RunFigures> run;
  std::vector<std::string> facts;  ///< That the plan and its code rely on. Only JSON shows them.
};

/// The input of a Share is listed only under its first reader.
Explanation explain_plan(const QueryPlan& plan, const std::function<NodeFigures(const Plan&)>& figures_of);

std::string render_text(const Explanation& explanation);
std::string render_json(const Explanation& explanation);
std::string render_dot(const Explanation& explanation);

}  // namespace asterism
