#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "engine/options.h"
#include "engine/query/plan_cache.h"

namespace asterism {

/// A query that has read a closure from an index, with all that is needed to plan it again.
struct ClosureQuery {
  std::string text_key;
  std::string text;
  QueryOptions options;
  std::vector<std::string> closures;  ///< Their keys.
  std::vector<TermId> read_in_whole;  ///< The properties of which it needs a merged copy. `none` stands for all.
};

/// The closures of one edition whose indexes are worth keeping current, and the last queries that have read them. Safe
/// to use from many threads.
///
/// A closure comes into use when a query reads its index, or searches because changes have outdated the stored one. It
/// rests once it has been relabelled a few times for nobody, until a query asks for it again.
class ClosuresInUse {
 public:
  using Closures = std::vector<std::shared_ptr<const IndexedClosure>>;
  using Queries = std::vector<std::shared_ptr<const ClosureQuery>>;

  void note_run(const QueryPlan& plan, const Store& base);
  void note_read(const IndexedClosure& closure);
  void note_text(const std::string& key, std::string_view text, const QueryOptions& options, const BoundQuery& query);
  void note_relabelled(const IndexedClosure& closure);

  /// The one that was used last comes first, in both.
  Closures closures() const;
  Queries queries_on(const Closures& closures) const;

 private:
  struct Use {
    std::shared_ptr<const IndexedClosure> closure;
    unsigned unread_indexes = 0;
  };

  /// False if the closure is not known. Needs the mutex.
  bool renew(const std::string& key);

  mutable std::mutex mutex_;
  std::vector<Use> uses_;
  std::deque<std::shared_ptr<const ClosureQuery>> queries_;
};

}  // namespace asterism
