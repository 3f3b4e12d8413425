#include "engine/database.h"

#include "engine/query/explaining.h"
#include "engine/query/query_run.h"
#include "frontend/current_error.h"

namespace asterism {
namespace {

void warn(const PreparedQuery& query, const QueryOptions& options) {
  if (!options.on_warning) return;
  for (const std::string& warning : query.plan.query.warnings) options.on_warning(warning);
}

}  // namespace

QueryReport Database::query(std::string_view text, ResultSink& sink, const QueryOptions& options) const try {
  Watchdog::Watch watch(state_->engine->watchdog, options.stop, options.timeout_seconds);
  QueryReport report;
  const PreparedRef query = state_->prepared.get(text, options, [&] {
    return prepare(text, options, *state_->store, {.verify = state_->engine->verify_code}, watch.stop(), report);
  });
  warn(*query, options);
  run_query(*state_, *query, options.jit, sink, watch, report);
  return report;
} catch (const std::bad_alloc&) {
  throw current_error();
}

std::string Database::explain(std::string_view text, const ExplainOptions& what, const QueryOptions& options,
                              QueryReport* report) const try {
  Watchdog::Watch watch(state_->engine->watchdog, options.stop, options.timeout_seconds);
  QueryReport times;
  const PreparedRef query =
      prepare(text, options, *state_->store, {what.analyze, state_->engine->verify_code}, watch.stop(), times);
  warn(*query, options);
  std::string explanation;
  with_stack_for(text, [&] { explanation = explain_query(*state_, *query, what, options.jit, watch, times); });
  if (report != nullptr) *report = times;
  return explanation;
} catch (const std::bad_alloc&) {
  throw current_error();
}

std::vector<std::pair<std::string, std::string>> Database::prefixes() const { return state_->store->prefixes(); }

uint64_t Database::triple_count() const { return state_->store->statistics().totals().triples; }

}  // namespace asterism
