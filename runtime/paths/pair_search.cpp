#include "runtime/paths/pair_search.h"

namespace asterism::paths {

void PairSearch::run(Value graph, Value subject, Value object) {
  meetings_.clear();
  const LevelSearch* kept = forward_.is_at(graph, subject)   ? &forward_
                            : backward_.is_at(graph, object) ? &backward_
                                                             : nullptr;
  if (kept != &forward_) forward_.start_at(graph, subject);
  if (kept != &backward_) backward_.start_at(graph, object);
  if (kept == nullptr) unshared_work_ = 0;
  if (!is_stored(subject) || !is_stored(object)) {
    length_ = 0;
    if (subject == object && forward_.vertex(0).is_end) meetings_.push_back({0, none});
    return;
  }
  find_meetings(kept == &backward_ ? forward_ : backward_);
  // While they have not met, every path is longer than their depths together.
  while (meetings_.empty() && forward_.depth() + backward_.depth() < max_length_ && !forward_.is_exhausted() &&
         !backward_.is_exhausted()) {
    if (LevelSearch& search = cheaper_to_grow(kept); search.grow()) find_meetings(search);
  }
  std::ranges::sort(meetings_, {}, &Meeting::forward);
}

LevelSearch& PairSearch::cheaper_to_grow(const LevelSearch* kept) {
  // A shared search earns a larger step with each pair that would have gained from it.
  const auto price = [&](LevelSearch& search) {
    const uint64_t work = search.work_of_growing();
    return &search == kept ? work - std::min(work, unshared_work_) : work;
  };
  LevelSearch& cheaper = price(forward_) <= price(backward_) ? forward_ : backward_;
  unshared_work_ = &cheaper == kept ? 0 : unshared_work_ + cheaper.work_of_growing();
  return cheaper;
}

void PairSearch::find_meetings(const LevelSearch& grown) {
  const bool is_forward = &grown == &forward_;
  const LevelSearch& other = is_forward ? backward_ : forward_;
  for (uint32_t vertex = grown.level_start(grown.depth()); vertex < grown.size(); ++vertex) {
    const uint32_t same = other.find(grown.vertex(vertex));
    if (same == none) continue;
    // A search that was kept may have the object in several states, at different depths.
    const uint64_t length = grown.depth() + other.level_of(same);
    if (!meetings_.empty() && length > length_) continue;
    if (length < length_) meetings_.clear();
    length_ = length;
    meetings_.push_back(is_forward ? Meeting{vertex, same} : Meeting{same, vertex});
  }
}

}  // namespace asterism::paths
