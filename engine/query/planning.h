#pragma once

#include "engine/database.h"
#include "engine/parse_options.h"
#include "engine/query/plan_cache.h"
#include "engine/warnings/expression_warnings.h"

// From a query's text to a program that can run.
namespace asterism {

/// Applies the options' prefixes, base and dataset.
Query parse_with(std::string_view text, const QueryOptions& options, LaterParameters later = LaterParameters::none);

/// The text, with all the options that its plan, its result and its warnings depend on.
std::string text_key(std::string_view text, const QueryOptions& options);

struct Planning {
  std::shared_ptr<const Store> store;
  PlanCache* cache = nullptr;  ///< Without one, the query is planned anew.
  GenerateOptions generation;
  const StopSignal& stop;
  std::shared_ptr<SchemaSource> schemas;  ///< Set if the query asks for entailment.
};

/// Finds a plan that serves the query, or makes one. Fills in the report's times for optimizing and generating.
BoundQuery plan_query(const Query& query, const Parameters& parameters, const QueryOptions& options,
                      const Planning& planning, QueryReport& report);

/// The stack that work needs which recurses over a query or its plan. A deep one takes a thread of its own.
enum class Stack : uint8_t { usual, deep };
Stack stack_for(std::string_view text);
void run_on(Stack stack, const std::function<void()>& work);

}  // namespace asterism
