#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "runtime/collectors/gathering.h"
#include "runtime/traversal/path_search.h"

namespace asterism {

/// Holds the sources of a closure without a stored index, while the shards build one for them in rounds.
class SearchIndex final : public Gathering {
 public:
  SearchIndex(const CollectorContext& context, const collect::Search& spec);

  void add_message(uint32_t shard, std::string message) override;
  void finish() override;
  /// A ReachView, or a ProductGraph if it is only for the edges.
  const void* view() const override;
  uint64_t searched_terms() const override;

 private:
  std::optional<PathEnd> end_of(const Value* row, uint32_t word) const;
  /// Sends this round's messages and goes through the rounds whose messages have all come.
  void proceed(std::optional<std::vector<std::string>> messages);
  /// If a round's messages have all come, takes them and the duty to proceed.
  std::optional<std::vector<std::string>> claim_round();
  void fill_in_components();
  void emit_sources();

  const collect::Search& spec_;
  PathSearch search_;
  std::mutex rounds_;
  std::vector<std::deque<std::string>> received_;
  bool awaits_round_ = false;
};

}  // namespace asterism
