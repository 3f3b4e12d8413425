#include "runtime/paths/level_search.h"

#include "frontend/error.h"

namespace asterism::paths {

LevelSearch::LevelSearch(const PathSearchSpec& spec, Direction direction, EdgeReader& edges, uint64_t id_limit,
                         MemoryLease& memory, const StopSignal& stop)
    : spec_(spec),
      direction_(direction),
      edges_(edges),
      id_limit_(id_limit),
      stop_(stop),
      memory_(spec.rows == PathSearchSpec::Rows::pairs ? (spec.all ? Memory::counts : Memory::nothing)
                                                       : (spec.all ? Memory::all_links : Memory::first_link)),
      numbers_vertices_(spec.all || spec.given == PathSearchSpec::Given::both ||
                        (memory_ == Memory::first_link && direction == Direction::backward)),
      has_several_end_states_(spec.given == PathSearchSpec::Given::subject &&
                              std::ranges::count(spec.automaton.accepting, 1) > 1),
      moves_(spec.automaton.accepting.size()),
      vertices_(memory),
      level_starts_(memory),
      links_(memory),
      counts_(memory),
      numbers_(moves_.size() * id_limit, true, memory, stop),
      seen_(moves_.size() * id_limit, true, memory, stop),
      ended_nodes_(id_limit, true, memory, stop) {
  static_assert(PathDfa::most_states <= UINT16_MAX);
  for (const auto& [from, letter, to] : spec.automaton.moves) {
    if (direction == Direction::forward) {
      moves_[from].push_back(
          {&edges.step_for(letter), letter, static_cast<uint16_t>(to), spec.automaton.accepting[to] != 0});
    } else {
      const Direction reading = letter.direction == Direction::forward ? Direction::backward : Direction::forward;
      moves_[to].push_back(
          {&edges.step_for({reading, letter.property}), letter, static_cast<uint16_t>(from), from == 0});
    }
  }
}

void LevelSearch::forget() {
  // A term that the store lacks has no place in the arrays.
  for (const Vertex& vertex : is_stored(root_) ? std::span(vertices_) : std::span<Vertex>()) {
    const traversal::Key key = key_of(vertex.node, vertex.state);
    numbers_vertices_ ? void(numbers_[key] = 0) : seen_.clear_around(key);
    if (has_several_end_states_ && vertex.is_end) ended_nodes_.clear_around({0, vertex.node});
  }
  vertices_.clear();
  level_starts_.assign(1, 0);
  links_.clear();
  counts_.clear();
}

void LevelSearch::start_at(Value graph, Value root) {
  forget();
  graph_ = graph;
  root_ = root;
  is_exhausted_ = !is_stored(root);
  const bool is_forward = direction_ == Direction::forward;
  const auto root_states = static_cast<uint16_t>(is_forward ? 1 : moves_.size());
  for (uint16_t state = 0; state < root_states; ++state) {
    const bool accepts = spec_.automaton.accepting[state] != 0;
    if (!is_forward && !accepts) continue;
    vertices_.push_back({root, none, state, state == 0 && accepts});
    counts_.push_back(1);
    if (is_exhausted_) continue;
    const traversal::Key key = key_of(root, state);
    numbers_vertices_ ? void(numbers_[key] = vertices_.size()) : void(seen_.insert(key));
  }
  close_level();
}

template <class Arrive>
void LevelSearch::follow_last_level(const Arrive& arrive) {
  struct Departure {
    uint32_t from;
    const Move* move;
    Value node;
    EdgeReader::Rows rows;
  };
  // The rows of several vertices are found before any is read, so that their cache misses overlap.
  std::array<Departure, 32> batch{};
  size_t count = 0;
  const auto depart = [&] {
    stop_.check();
    for (const Departure& next : std::span(batch).first(std::exchange(count, 0))) {
      edges_.for_each(*next.move->step, graph_, next.node, next.rows,
                      [&](Value property, Value node) { arrive(Arrival{next.from, *next.move, property, node}); });
    }
  };
  for (uint32_t from = level_start(depth()), end = size(); from < end; ++from) {
    const Vertex vertex = vertices_[from];
    for (const Move& move : moves_[vertex.state]) {
      batch[count++] = {from, &move, vertex.node, edges_.find(*move.step, vertex.node)};
      if (count == batch.size()) depart();
    }
  }
  depart();
}

[[gnu::noinline]] void LevelSearch::add_arrivals(size_t count) {
  // Copying and fresh pages cost a small search more than its edges do, so it grows in long strides.
  constexpr size_t small = size_t{1} << 15;
  if (const size_t room = vertices_.capacity(); vertices_.size() + count > room && room <= small)
    vertices_.reserve(8 * std::max(room, arrivals_.size() / 2));
  vertices_.insert(vertices_.end(), arrivals_.begin(), arrivals_.begin() + count);
}

// As one function, it keeps its count in a register.
[[gnu::flatten]] void LevelSearch::add_unseen_vertices() {
  // Each arrival is written and only a new one is counted, as a branch on that would often be mispredicted.
  size_t count = 0;
  follow_last_level([&](const Arrival& arrival) {
    arrivals_[count] = {arrival.node, none, arrival.move.to, arrival.move.ends};
    count += seen_.insert(key_of(arrival.node, arrival.move.to)) ? 1 : 0;
    if (count == arrivals_.size()) add_arrivals(std::exchange(count, 0));
  });
  add_arrivals(count);
}

bool LevelSearch::grow() {
  if (is_exhausted_) return false;
  if (numbers_vertices_) {
    follow_last_level([&](const Arrival& arrival) {
      uint32_t& number = numbers_[key_of(arrival.node, arrival.move.to)];
      if (number == 0) {
        number = vertices_.size() + 1;
        add_vertex(arrival);
      } else if (number > size()) {
        add_further_path(number - 1, arrival);
      }
    });
  } else if (memory_ == Memory::nothing) {
    add_unseen_vertices();
  } else {
    follow_last_level([&](const Arrival& arrival) {
      if (seen_.insert(key_of(arrival.node, arrival.move.to))) add_vertex(arrival);
    });
  }
  is_exhausted_ = vertices_.size() == size();
  if (!is_exhausted_) close_level();
  return !is_exhausted_;
}

void LevelSearch::add_vertex(const Arrival& arrival) {
  Vertex& vertex = vertices_.emplace_back(Vertex{arrival.node, none, arrival.move.to, arrival.move.ends});
  if (memory_ == Memory::counts) counts_.push_back(counts_[arrival.from]);
  if (memory_ != Memory::first_link && memory_ != Memory::all_links) return;
  vertex.link = links_.size();
  links_.push_back({arrival.move.letter, arrival.property, arrival.from, none});
}

void LevelSearch::add_further_path(uint32_t vertex, const Arrival& arrival) {
  const Link link{arrival.move.letter, arrival.property, arrival.from, none};
  if (memory_ == Memory::counts) {
    counts_[vertex] = add_counts(counts_[vertex], counts_[arrival.from]);
  } else if (memory_ == Memory::all_links) {
    links_.push_back(link);
    links_.back().next = std::exchange(vertices_[vertex].link, links_.size() - 1);
  } else if (memory_ == Memory::first_link && direction_ == Direction::backward) {
    const auto rank = [&](const Link& edge) {
      return std::tuple(edge.letter, edge.property, vertices_[edge.nearer].node);
    };
    if (Link& kept = links_[vertices_[vertex].link]; rank(link) < rank(kept)) kept = link;
  }
}

void LevelSearch::close_level() {
  if (std::max(vertices_.size(), links_.size()) >= none)
    throw Error(ErrorKind::limit, "a search for shortest paths has reached more than 2^32 vertices or edges");
  if (has_several_end_states_ && is_stored(root_)) keep_nearest_ends(std::span(vertices_).subspan(size()));
  level_starts_.push_back(vertices_.size());
  work_of_growing_.reset();
}

void LevelSearch::keep_nearest_ends(std::span<Vertex> level) {
  // Paths of one length that end in different states are different paths, and all of them are shortest.
  for (Vertex& vertex : level) {
    if (vertex.is_end)
      vertex.is_end = spec_.all ? !ended_nodes_.contains({0, vertex.node}) : ended_nodes_.insert({0, vertex.node});
  }
  for (const Vertex& vertex : level) {
    if (vertex.is_end) ended_nodes_.insert({0, vertex.node});
  }
}

uint64_t LevelSearch::work_of_growing() {
  if (work_of_growing_) return *work_of_growing_;
  uint64_t rows = 0;
  for (uint32_t from = level_start(depth()); from < size(); ++from) {
    stop_.check();
    for (const Move& move : moves_[vertices_[from].state])
      rows += edges_.rows_of(*move.step, graph_, vertices_[from].node);
  }
  work_of_growing_ = rows;
  return rows;
}

uint64_t LevelSearch::level_of(uint32_t vertex) const {
  return std::ranges::upper_bound(level_starts_, vertex) - level_starts_.begin() - 1;
}

}  // namespace asterism::paths
