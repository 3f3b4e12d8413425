#pragma once

#include <mutex>

#include "codegen/generator.h"
#include "engine/query/recently_used.h"
#include "optimizer/reuse/frequencies.h"

namespace asterism {

/// A plan with its code. It is right for every query of its shape for which its facts hold, and fast for those whose
/// arguments are about as frequent as the ones that it was made for.
struct CompiledPlan {
  QueryPlan plan;
  GeneratedQuery generated;
  std::set<Fact> facts;
  Frequencies frequencies;
};

/// A compiled plan with one query's arguments filled in.
struct BoundQuery {
  std::shared_ptr<const Store> store;  ///< With the kept indexes that it was planned for.
  std::shared_ptr<const CompiledPlan> compiled;
  Arguments arguments;
  Program program;
  ResultHeader header;
  std::string base;
  std::vector<std::string> warnings;
};

/// The recent plans of one edition of a store. Safe to use from many threads.
class PlanCache {
 public:
  /// Null unless a plan of that shape is right for these arguments and suits their frequencies.
  std::shared_ptr<const CompiledPlan> find(const std::string& shape, const Store& store, const Arguments& arguments,
                                           const Frequencies& frequencies);
  void add(std::string shape, std::shared_ptr<const CompiledPlan> compiled);

  /// A text that comes again, with the same options, is not even parsed. Null if it is new.
  std::shared_ptr<const BoundQuery> find_text(const std::string& key);
  void add_text(std::string key, std::shared_ptr<const BoundQuery> query);
  /// Lets go of the stores that they hold.
  void forget_texts();
  void clear();

 private:
  using Variants = std::vector<std::shared_ptr<const CompiledPlan>>;  ///< The oldest first.

  static constexpr size_t most_shapes = 128;
  static constexpr size_t most_texts = 128;

  std::mutex mutex_;
  RecentlyUsed<Variants> shapes_{most_shapes};
  RecentlyUsed<std::shared_ptr<const BoundQuery>> texts_{most_texts};
};

}  // namespace asterism
