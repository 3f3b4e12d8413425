#include "runtime/paths/shortest_paths.h"

#include <fmt/core.h>
#include <xxhash.h>

#include "frontend/sparql/path_service.h"
#include "frontend/vocabulary.h"

namespace asterism::paths {

ShortestPaths::ShortestPaths(const PathSearchSpec& spec, const Store& store, ShardId shard, const EdgeList* edges,
                             TermTable& terms, MemoryBudget& budget, const StopSignal& stop)
    : spec_(spec),
      terms_(terms),
      memory_(budget, "a search for shortest paths"),
      edges_(spec, store, shard, edges, terms),
      forward_(spec, Direction::forward, edges_, store.dictionary().size() + 1, memory_, stop),
      backward_(spec, Direction::backward, edges_, store.dictionary().size() + 1, memory_, stop),
      pair_(forward_, backward_, spec.max_length, memory_),
      cursor_(forward_, backward_, memory_),
      integers_(memory_),
      booleans_{} {
  rows = block_.data();
  if (spec.rows != PathSearchSpec::Rows::edges) return;
  booleans_ = {terms.intern({TermKind::literal, "false", vocabulary::xsd_boolean}),
               terms.intern({TermKind::literal, "true", vocabulary::xsd_boolean})};
}

void ShortestPaths::start(Value graph, Value subject, Value object) {
  level_ = position_ = 0;
  has_path_ = false;
  rows_of_path_ = next_row_of_path_ = 0;
  if (spec_.given == Given::both) return pair_.run(graph, subject, object);
  const Value root = spec_.given == Given::subject ? subject : object;
  if (!only_search().is_at(graph, root)) only_search().start_at(graph, root);
}

uint64_t ShortestPaths::next() {
  if (spec_.rows != PathSearchSpec::Rows::pairs) return paths_and_edges();
  return spec_.given == Given::both ? pair_of_both_ends() : pairs_of_one_end();
}

bool ShortestPaths::enter_next_level() {
  LevelSearch& search = only_search();
  if (level_ == spec_.max_length || (level_ == search.depth() && !search.grow())) return false;
  ++level_;
  return true;
}

size_t ShortestPaths::pairs_of_one_end() {
  const LevelSearch& search = only_search();
  size_t count = 0;
  while (count == 0) {
    if (position_ == search.level_start(level_ + 1) && !enter_next_level()) break;
    const Value length = integer(level_);
    const uint64_t times = rows_for_each_path(level_);
    const uint32_t end = std::min<uint64_t>(search.level_start(level_ + 1), position_ + block_.size());
    for (uint32_t vertex = std::exchange(position_, end); vertex < end; ++vertex) {
      PathRow& row = block_[count];
      row.found = search.vertex(vertex).node;
      row.length = length;
      row.times = spec_.all ? multiply_counts(times, search.path_count(vertex)) : times;
      count += search.vertex(vertex).is_end ? 1 : 0;
    }
  }
  return count;
}

size_t ShortestPaths::pair_of_both_ends() {
  if (pair_.meetings().empty() || position_++ != 0) return 0;
  uint64_t paths = 0;
  for (const auto [forward, backward] : pair_.meetings()) {
    const uint64_t onwards = backward == none ? 1 : backward_.path_count(backward);
    paths = add_counts(paths, multiply_counts(forward_.path_count(forward), onwards));
  }
  block_[0].length = integer(pair_.length());
  block_[0].times = multiply_counts(spec_.all ? paths : 1, rows_for_each_path(pair_.length()));
  return 1;
}

bool ShortestPaths::enter_next_path(bool may_search) {
  if (has_path_ && spec_.all && cursor_.advance()) return true;
  has_path_ = false;
  if (spec_.given == Given::both) {
    const size_t meetings = pair_.meetings().size();
    if (position_ == (spec_.all ? meetings : std::min<size_t>(meetings, 1))) return false;
    cursor_.start(pair_.meetings()[position_++]);
    return has_path_ = true;
  }
  const LevelSearch& search = only_search();
  do {
    while (position_ == search.level_start(level_ + 1)) {
      if (!may_search || !enter_next_level()) return false;
    }
  } while (!search.vertex(position_++).is_end);
  cursor_.start(spec_.given == Given::subject ? Meeting{position_ - 1, none} : Meeting{none, position_ - 1});
  return has_path_ = true;
}

size_t ShortestPaths::paths_and_edges() {
  const bool lists_edges = spec_.rows == PathSearchSpec::Rows::edges;
  size_t count = 0;
  for (; count < block_.size(); ++count) {
    if (next_row_of_path_ == rows_of_path_) {
      if (!enter_next_path(count == 0)) break;
      const uint64_t length = cursor_.steps().size();
      rows_of_path_ = lists_edges ? std::max<uint64_t>(length, 1) : 1;
      next_row_of_path_ = 0;
      path_row_ = {.found = spec_.given == Given::subject ? cursor_.object() : cursor_.subject(),
                   .length = integer(length),
                   .times = lists_edges ? 1 : rows_for_each_path(length),
                   .id = spec_.has_ids ? id_of_path() : unbound};
    }
    block_[count] = path_row_;
    if (lists_edges && !cursor_.steps().empty()) describe_edge(block_[count], next_row_of_path_);
    ++next_row_of_path_;
  }
  return count;
}

void ShortestPaths::describe_edge(PathRow& row, uint64_t index) {
  const std::span<const PathCursor::Step> steps = cursor_.steps();
  row.index = integer(index);
  row.start = index == 0 ? cursor_.subject() : steps[index - 1].end;
  row.property = steps[index].property;
  row.end = steps[index].end;
  row.inverse = booleans_[steps[index].is_inverse ? 1 : 0];
}

Value ShortestPaths::integer(uint64_t number) {
  while (integers_.size() <= number) integers_.push_back(terms_.of_integer(static_cast<int64_t>(integers_.size())));
  return integers_[number];
}

/// A digest of the path itself is the same in every plan, on every thread and on every shard.
Value ShortestPaths::id_of_path() {
  const auto portable = [&](Value value) { return is_interned(value) ? terms_.portable_hash(value) : value; };
  std::vector<uint64_t> words{portable(cursor_.subject())};
  for (const PathCursor::Step& step : cursor_.steps())
    words.insert(words.end(), {portable(step.property), step.end, step.is_inverse ? 1U : 0U});
  const XXH128_hash_t digest = XXH3_128bits(words.data(), words.size() * sizeof(uint64_t));
  const std::string iri = fmt::format("{}{:016x}{:016x}", path_service::iri_prefix, digest.high64, digest.low64);
  return terms_.intern({TermKind::iri, iri});
}

}  // namespace asterism::paths
