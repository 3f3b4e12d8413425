#include "runtime/traversal/frontier_rounds.h"

#include <utility>

#include "frontend/error.h"

// A frontier message says whether its sender has sources and whether it passes vertices to any shard. Each vertex
// for the receiver follows as its state, its graph if there are several, and its node.
namespace asterism::traversal {

FrontierRounds::FrontierRounds(ProductGraph& graph, uint32_t shard, uint32_t shard_count, MemoryLease& memory,
                               const StopSignal& stop)
    : graph_(graph),
      shard_(shard),
      stop_(stop),
      sent_(memory),
      received_(memory),
      memory_(memory),
      seen_(std::in_place, graph.key_limit(), graph.one_graph(), memory, stop),
      own_(memory),
      foreign_(memory),
      has_sources_(shard_count) {}

FrontierRounds::Messages FrontierRounds::start(std::span<const Vertex> sources) {
  has_sources_[shard_] = sources.empty() ? 0 : 1;
  for (const Vertex& source : sources) visit(source);
  return explore();
}

FrontierRounds::Messages FrontierRounds::advance(std::vector<std::string> messages) {
  if (messages.size() != has_sources_.size()) throw Error(ErrorKind::internal, "a path search's message is missing");
  sent_.clear();
  received_.clear();
  for (const std::string& message : messages) received_.add(message.size());
  if (sharing_) {
    shared_ = std::move(messages);
    for (const std::string& message : shared_) graph_.add_shared_edges(message);
    return std::nullopt;
  }
  if (rounds_ == 1) forget_own_search();
  bool any_frontier = false;
  for (size_t sender = 0; sender < messages.size(); ++sender) {
    WordReader words(messages[sender], graph_.width());
    has_sources_[sender] = static_cast<uint8_t>(words.next());
    any_frontier |= words.next() != 0;
    while (!words.at_end()) {
      const auto state = static_cast<uint32_t>(words.next());
      const uint64_t graph = graph_.one_graph() ? 0 : words.next();
      visit({graph, words.next(), state});
    }
  }
  if (any_frontier && rounds_ < max_rounds) return explore();
  if (rounds_ == 1) return std::nullopt;  // No path leaves its source's shard.
  return share(any_frontier);
}

void FrontierRounds::forget_own_search() {
  seen_.emplace(graph_.key_limit(), graph_.one_graph(), memory_, stop_);
  own_.clear();
  explored_ = 0;
}

void FrontierRounds::visit(const Vertex& vertex) {
  stop_.check();
  if (graph_.moves(vertex.state).empty() || !seen_->insert(graph_.key(vertex))) return;
  (graph_.owner(vertex.node) == shard_ ? own_ : foreign_).push_back(vertex);
}

FrontierRounds::Messages FrontierRounds::explore() {
  ++rounds_;
  while (explored_ < own_.size()) {
    const Vertex vertex = own_[explored_++];
    graph_.for_each_successor(vertex, [&](const Vertex& next) { visit(next); });
  }
  std::vector<WordWriter> writers(has_sources_.size(), WordWriter(graph_.width(), sent_));
  for (WordWriter& writer : writers) {
    writer.add(has_sources_[shard_]);
    writer.add(foreign_.empty() ? 0 : 1);
  }
  for (const Vertex& vertex : foreign_) {
    stop_.check();
    WordWriter& writer = writers[graph_.owner(vertex.node)];
    writer.add(vertex.state);
    if (!graph_.one_graph()) writer.add(vertex.graph);
    writer.add(vertex.node);
  }
  foreign_.clear();
  std::vector<std::string> messages;
  messages.reserve(writers.size());
  for (WordWriter& writer : writers) messages.push_back(writer.take());
  return messages;
}

FrontierRounds::Messages FrontierRounds::share(bool everything) {
  sharing_ = true;
  std::vector<std::string> messages(has_sources_.size());
  std::string* first = nullptr;
  for (size_t receiver = 0; receiver < messages.size(); ++receiver) {
    if (receiver == shard_ || has_sources_[receiver] == 0) continue;
    stop_.check();
    if (first != nullptr) {
      sent_.add(first->size());
      messages[receiver] = *first;
      continue;
    }
    WordWriter writer(graph_.width(), sent_);
    if (everything) {
      graph_.write_all_edges(writer);
    } else {
      graph_.write_edges_of(own_, writer);
    }
    first = &(messages[receiver] = writer.take());
  }
  own_.clear();
  own_.shrink_to_fit();
  return messages;
}

}  // namespace asterism::traversal
