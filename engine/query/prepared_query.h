#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

#include "codegen/generator.h"
#include "engine/database.h"

namespace asterism {

/// A query that is planned and generated for one store.
struct PreparedQuery {
  QueryPlan plan;
  GeneratedQuery generated;
};

using PreparedRef = std::shared_ptr<const PreparedQuery>;

/// Fills in the report's first three times.
PreparedRef prepare(std::string_view text, const QueryOptions& options, const Store& store, GenerateOptions generation,
                    const StopSignal& stop, QueryReport& report);

/// Runs work that recurses over the plan of that text, on a stack that is deep enough.
void with_stack_for(std::string_view text, const std::function<void()>& work);

/// The most recently run queries of one store, so that a repeated one is not planned again. Safe to use from many
/// threads.
class PreparedQueries {
 public:
  PreparedRef get(std::string_view text, const QueryOptions& options, const std::function<PreparedRef()>& make);

 private:
  struct Entry {
    std::string key;
    PreparedRef query;
  };

  std::mutex mutex_;
  std::list<Entry> entries_;  ///< The most recent first.
  std::unordered_map<std::string_view, std::list<Entry>::iterator> by_key_;
};

}  // namespace asterism
