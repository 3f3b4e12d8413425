#include "index/partition/metis_bisection.h"

#include <algorithm>
#include <array>
#include <bit>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <numeric>

#include <metis.h>

namespace asterism::storage {
namespace {

struct MetisGraph {
  std::vector<uint32_t> vertices;  ///< As the whole graph numbers them.
  std::vector<idx_t> weights;
  std::vector<idx_t> offsets{0};
  std::vector<idx_t> targets;
  std::vector<idx_t> arc_weights;
};

/// Scales weights so that their sums fit METIS's 32 bits, and none is 0.
MetisGraph to_metis(const WeightedGraph& graph) {
  constexpr double largest_sum = 1 << 28;
  const double vertex_sum = std::accumulate(graph.weights.begin(), graph.weights.end(), 1.0);
  double arc_sum = 1;
  graph.arcs.for_each<WeightedArc>([&](const WeightedArc& arc) { arc_sum += arc[2]; });
  const double vertex_scale = std::min(largest_sum / vertex_sum, 64.0);
  const double arc_scale = std::min(largest_sum / arc_sum, 1.0);
  const auto scaled = [](uint64_t weight, double scale) {
    return std::max<idx_t>(static_cast<idx_t>(static_cast<double>(weight) * scale), 1);
  };
  MetisGraph metis;
  graph.for_each_vertex([&](uint32_t vertex, std::span<const WeightedArc> arcs) {
    metis.vertices.push_back(vertex);
    metis.weights.push_back(scaled(graph.weights[vertex], vertex_scale));
    for (const WeightedArc& arc : arcs) {
      metis.targets.push_back(arc[1]);
      metis.arc_weights.push_back(scaled(arc[2], arc_scale));
    }
    metis.offsets.push_back(metis.targets.size());
  });
  return metis;
}

/// METIS seeds and draws from `rand`, and puts back the handlers of two signals without their flags.
class MetisTurn {
 public:
  MetisTurn() : lock_(mutex()) {
    for (size_t index = 0; index < signals.size(); ++index) sigaction(signals[index], nullptr, &actions_[index]);
  }
  MetisTurn(const MetisTurn&) = delete;
  MetisTurn& operator=(const MetisTurn&) = delete;
  ~MetisTurn() {
    setstate(callers_random_);
    for (size_t index = 0; index < signals.size(); ++index) sigaction(signals[index], &actions_[index], nullptr);
  }

 private:
  static constexpr std::array signals{SIGABRT, SIGTERM};

  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  std::lock_guard<std::mutex> lock_;
  std::array<struct sigaction, signals.size()> actions_{};
  alignas(int32_t) std::array<char, 128> random_{};
  char* const callers_random_ = initstate(1, random_.data(), random_.size());
};

std::vector<idx_t> bisect(MetisGraph& graph, real_t left_share, idx_t slack_permille) {
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  options[METIS_OPTION_UFACTOR] = slack_permille;
  std::array<real_t, 2> shares{left_share, 1 - left_share};
  idx_t vertices = graph.vertices.size();
  idx_t constraints = 1;
  idx_t halves = 2;
  idx_t cut = 0;
  std::vector<idx_t> sides(vertices);
  // METIS takes a null array for an absent one.
  graph.targets.reserve(1);
  graph.arc_weights.reserve(1);
  const MetisTurn turn;
  const int status = METIS_PartGraphRecursive(&vertices, &constraints, graph.offsets.data(), graph.targets.data(),
                                              graph.weights.data(), nullptr, graph.arc_weights.data(), &halves,
                                              shares.data(), nullptr, options.data(), &cut, sides.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw Error(ErrorKind::internal, "METIS failed");
  return sides;
}

MetisGraph half_of(const MetisGraph& graph, const std::vector<idx_t>& sides, idx_t side) {
  std::vector<idx_t> numbers(sides.size());
  idx_t count = 0;
  for (size_t vertex = 0; vertex < sides.size(); ++vertex) numbers[vertex] = sides[vertex] == side ? count++ : -1;
  MetisGraph half;
  for (size_t vertex = 0; vertex < sides.size(); ++vertex) {
    if (numbers[vertex] < 0) continue;
    half.vertices.push_back(graph.vertices[vertex]);
    half.weights.push_back(graph.weights[vertex]);
    for (idx_t arc = graph.offsets[vertex]; arc < graph.offsets[vertex + 1]; ++arc) {
      if (numbers[graph.targets[arc]] < 0) continue;
      half.targets.push_back(numbers[graph.targets[arc]]);
      half.arc_weights.push_back(graph.arc_weights[arc]);
    }
    half.offsets.push_back(half.targets.size());
  }
  return half;
}

struct Bisection {
  void assign(MetisGraph graph, uint32_t first_part, uint32_t part_count) {
    stop.check();
    if (part_count == 1 || graph.vertices.size() <= 1) {
      for (const uint32_t vertex : graph.vertices) parts[vertex] = first_part;
      return;
    }
    const uint32_t left = part_count / 2;
    const auto sides = bisect(graph, static_cast<real_t>(left) / static_cast<real_t>(part_count), slack_permille);
    assign(half_of(graph, sides, 0), first_part, left);
    assign(half_of(graph, sides, 1), first_part + left, part_count - left);
  }

  const StopSignal& stop;
  idx_t slack_permille;
  std::vector<uint8_t> parts;
};

}  // namespace

std::vector<uint8_t> bisect_recursively(const WeightedGraph& graph, uint32_t shards, const StopSignal& stop) {
  constexpr idx_t total_slack_permille = 80;
  const auto levels = static_cast<idx_t>(std::bit_width(shards - 1));
  Bisection bisection{stop, total_slack_permille / std::max<idx_t>(levels, 1), std::vector<uint8_t>(graph.size())};
  bisection.assign(to_metis(graph), 0, shards);
  return std::move(bisection.parts);
}

}  // namespace asterism::storage
