#include "index/paths/path_unrolling.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "frontend/error.h"

namespace asterism {
namespace {

constexpr uint64_t max_unrolled_states = 100'000;
constexpr uint64_t max_unrolling_work = 1'000'000;

/// Lays each part of a path between two given states. A part never adds a move into its first state or out of its
/// last, so alternatives can share both, and a loop can use one state as both.
class PathUnroller {
 public:
  PathUnroller(const PropertyIds& ids, UnrollingLimit& limit) : ids_(ids), limit_(limit) {}

  UnrolledPath run(const algebra::Path& path, Direction direction) {
    result_.states.resize(2);
    schedule(path, direction, UnrolledPath::start, UnrolledPath::end);
    while (!parts_.empty()) {
      const Part part = parts_.back();
      parts_.pop_back();
      std::visit([&](const auto& form) { lay(form, part); }, part.path->form);
    }
    return std::move(result_);
  }

 private:
  struct Part {
    const algebra::Path* path;
    Direction direction;
    uint32_t from;
    uint32_t to;
  };

  void schedule(const algebra::Path& path, Direction direction, uint32_t from, uint32_t to) {
    limit_.spend(1);
    parts_.push_back({&path, direction, from, to});
  }

  uint32_t add_state() {
    if (result_.states.size() >= max_unrolled_states) {
      throw Error(ErrorKind::limit, fmt::format("a property path unrolls to more than {} states", max_unrolled_states));
    }
    result_.states.emplace_back();
    return static_cast<uint32_t>(result_.states.size() - 1);
  }

  void add_empty_move(uint32_t from, uint32_t to) { result_.states[from].empty_moves.push_back(to); }

  /// Nothing if no edge of the store can match.
  std::optional<uint32_t> number_step(std::span<const std::string> iris, bool negated, Direction direction) {
    UnrolledStep step{direction, negated};
    for (const std::string& iri : iris) {
      if (const auto id = ids_(iri)) step.properties.push_back(*id);
    }
    if (!negated && step.properties.empty()) return std::nullopt;
    std::ranges::sort(step.properties);
    step.properties.erase(std::unique(step.properties.begin(), step.properties.end()), step.properties.end());
    const auto [known, is_new] = step_numbers_.try_emplace(step, result_.steps.size());
    if (is_new) result_.steps.push_back(std::move(step));
    return known->second;
  }

  void lay_step(std::span<const std::string> iris, bool negated, const Part& part) {
    const auto [known, is_new] = steps_of_parts_.try_emplace({part.path, part.direction});
    if (is_new) known->second = number_step(iris, negated, part.direction);
    if (known->second) result_.states[part.from].moves.push_back({part.to, *known->second});
  }

  void lay(const algebra::Link& link, const Part& part) { lay_step({&link.iri, 1}, false, part); }
  void lay(const algebra::NegatedSet& set, const Part& part) { lay_step(set.iris, true, part); }

  void lay(const algebra::Inverse& inverse, const Part& part) {
    const Direction opposite = part.direction == Direction::forward ? Direction::backward : Direction::forward;
    schedule(*inverse.path, opposite, part.from, part.to);
  }

  void lay(const algebra::Alternative& alternative, const Part& part) {
    for (const algebra::Path& path : alternative.parts) schedule(path, part.direction, part.from, part.to);
  }

  void lay(const algebra::Sequence& sequence, const Part& part) {
    const size_t count = sequence.parts.size();
    if (count == 0) add_empty_move(part.from, part.to);
    uint32_t from = part.from;
    for (size_t position = 0; position < count; ++position) {
      const uint32_t to = position + 1 == count ? part.to : add_state();
      const size_t next = part.direction == Direction::forward ? position : count - 1 - position;
      schedule(sequence.parts[next], part.direction, std::exchange(from, to), to);
    }
  }

  void lay(const algebra::Repeat& repeat, const Part& part) {
    if (repeat.max && *repeat.max < repeat.min) return;
    // Without an upper bound, the last required copy is also the loop.
    const uint32_t copies = repeat.max.value_or(std::max(repeat.min, 1U) - 1);
    uint32_t from = part.from;
    for (uint32_t copy = 0; copy < copies; ++copy) {
      if (copy >= repeat.min) add_empty_move(from, part.to);
      const uint32_t to = add_state();
      schedule(*repeat.path, part.direction, std::exchange(from, to), to);
    }
    if (!repeat.max) {
      const uint32_t loop = add_state();
      add_empty_move(from, loop);
      from = repeat.min == 0 ? loop : add_state();
      schedule(*repeat.path, part.direction, loop, from);
      if (from != loop) add_empty_move(from, loop);
    }
    add_empty_move(from, part.to);
  }

  const PropertyIds& ids_;
  UnrollingLimit& limit_;
  UnrolledPath result_;
  std::vector<Part> parts_;
  std::map<UnrolledStep, uint32_t> step_numbers_;
  std::map<std::pair<const algebra::Path*, Direction>, std::optional<uint32_t>> steps_of_parts_;
};

}  // namespace

void UnrollingLimit::spend(uint64_t units) {
  spent_ += units;
  if (spent_ > max_unrolling_work) {
    throw Error(ErrorKind::limit, fmt::format("a property path unrolls to more than {} steps", max_unrolling_work));
  }
}

UnrolledPath unroll_path(const algebra::Path& path, Direction direction, const PropertyIds& ids,
                         UnrollingLimit& limit) {
  return PathUnroller(ids, limit).run(path, direction);
}

}  // namespace asterism
