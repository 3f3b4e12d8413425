#include "runtime/paths/path_cursor.h"

namespace asterism::paths {

void PathCursor::Chain::start(uint32_t vertex) {
  links.clear();
  if (vertex != none) extend_from(vertex);
}

void PathCursor::Chain::extend_from(uint32_t vertex) {
  for (uint32_t link = search.vertex(vertex).link; link != none; link = search.vertex(search.link(link).nearer).link)
    links.push_back(link);
}

bool PathCursor::Chain::advance() {
  while (!links.empty() && search.link(links.back()).next == none) links.pop_back();
  if (links.empty()) return false;
  links.back() = search.link(links.back()).next;
  extend_from(search.link(links.back()).nearer);
  return true;
}

void PathCursor::start(Meeting meeting) {
  meeting_ = meeting;
  from_subject_.start(meeting.forward);
  to_object_.start(meeting.backward);
  list_steps();
}

bool PathCursor::advance() {
  if (!to_object_.advance()) {
    if (!from_subject_.advance()) return false;
    to_object_.start(meeting_.backward);
  }
  list_steps();
  return true;
}

void PathCursor::list_steps() {
  const LevelSearch& forward = from_subject_.search;
  const LevelSearch& backward = to_object_.search;
  const auto step_of = [](const LevelSearch::Link& link, Value end) {
    return Step{link.property, end, link.letter.direction == Direction::backward};
  };
  // The first half is met from its end, and each of its links leads to the start of its edge.
  Value node =
      meeting_.forward != none ? forward.vertex(meeting_.forward).node : backward.vertex(meeting_.backward).node;
  size_t index = from_subject_.links.size();
  steps_.resize(index);
  for (const uint32_t number : from_subject_.links) {
    const LevelSearch::Link& link = forward.link(number);
    steps_[--index] = step_of(link, std::exchange(node, forward.vertex(link.nearer).node));
  }
  subject_ = node;
  for (const uint32_t number : to_object_.links) {
    const LevelSearch::Link& link = backward.link(number);
    steps_.push_back(step_of(link, backward.vertex(link.nearer).node));
  }
}

}  // namespace asterism::paths
