#include "engine/database.h"

#include "engine/host/stopwatch.h"
#include "engine/query/explaining.h"
#include "engine/query/index_wishes.h"
#include "engine/query/planning.h"
#include "engine/query/query_run.h"
#include "frontend/current_error.h"

namespace asterism {
namespace {

void warn(const BoundQuery& query, const QueryOptions& options) {
  if (!options.on_warning) return;
  for (const std::string& warning : query.warnings) options.on_warning(warning);
}

Planning planning_for(Database::State& database, const Watchdog::Watch& watch) {
  return {database.indexes.snapshot(), &database.plans, {.verify = database.engine->verify_code}, watch.stop()};
}

BoundQuery parse_and_plan(std::string_view text, const QueryOptions& options, const Planning& planning,
                          QueryReport& report) {
  BoundQuery bound;
  Stopwatch stopwatch;
  run_on(stack_for(text), [&] {
    const Query query = parse_with(text, options);
    report.parse = stopwatch.lap();
    bound = plan_query(query, options.parameters, options, planning, report);
  });
  return bound;
}

using QueryPlanner = std::function<std::shared_ptr<const BoundQuery>()>;

/// Plans the query, and again if an index was built for it. Building counts as running.
std::shared_ptr<const BoundQuery> plan_with_indexes(Database::State& database, const QueryPlanner& plan,
                                                    Watchdog::Watch& watch, QueryReport& report) {
  std::shared_ptr<const BoundQuery> query = plan();
  Stopwatch stopwatch;
  if (!build_wanted_indexes(database, query->compiled->plan, watch)) return query;
  database.plans.forget_texts();
  const double building = stopwatch.lap();
  const QueryReport first = std::exchange(report, {});
  query = plan();
  report.parse += first.parse;
  report.optimize += first.optimize;
  report.generate += first.generate;
  report.run = building;
  return query;
}

/// A query that meets the memory limit gets the kept indexes' share on its next try.
void plan_and_run(Database::State& database, const QueryPlanner& plan, const QueryOptions& options, ResultSink& sink,
                  Watchdog::Watch& watch, QueryReport& report) try {
  run_query(database, *plan_with_indexes(database, plan, watch, report), options.jit, sink, watch, report);
} catch (const Error& error) {
  if (error.kind() == ErrorKind::limit && !watch.stop().raised() && database.indexes.drop_all())
    database.plans.forget_texts();
  throw;
}

}  // namespace

QueryReport Database::query(std::string_view text, ResultSink& sink, const QueryOptions& options) const try {
  Watchdog::Watch watch(state_->engine->watchdog, options.stop, options.timeout_seconds);
  QueryReport report{.plan_was_reused = true};
  const std::string key = text_key(text, options);
  bool has_warned = false;
  const auto plan = [&] {
    const Planning planning = planning_for(*state_, watch);
    std::shared_ptr<const BoundQuery> query = state_->plans.find_text(key);
    if (!query || query->store != planning.store) {
      query = std::make_shared<const BoundQuery>(parse_and_plan(text, options, planning, report));
      state_->plans.add_text(key, query);
    }
    if (!std::exchange(has_warned, true)) warn(*query, options);
    return query;
  };
  plan_and_run(*state_, std::ref(plan), options, sink, watch, report);
  return report;
} catch (const std::bad_alloc&) {
  throw current_error();
}

std::string Database::explain(std::string_view text, const ExplainOptions& what, const QueryOptions& options,
                              QueryReport* report) const try {
  Watchdog::Watch watch(state_->engine->watchdog, options.stop, options.timeout_seconds);
  QueryReport times;
  const auto plan = [&] {
    const Planning anew{state_->indexes.snapshot(), nullptr, {what.analyze, state_->engine->verify_code}, watch.stop()};
    return std::make_shared<const BoundQuery>(parse_and_plan(text, options, anew, times));
  };
  const std::shared_ptr<const BoundQuery> query =
      what.analyze ? plan_with_indexes(*state_, plan, watch, times) : plan();
  warn(*query, options);
  std::string explanation;
  run_on(stack_for(text), [&] { explanation = explain_query(*state_, *query, what, options.jit, watch, times); });
  if (report != nullptr) *report = times;
  return explanation;
} catch (const std::bad_alloc&) {
  throw current_error();
}

struct PreparedQuery::State {
  std::shared_ptr<Database::State> database;
  QueryOptions options;
  Stack stack{};
  std::optional<Query> query;
};

PreparedQuery Database::prepare(std::string_view text, const QueryOptions& options) const try {
  auto prepared = std::make_shared<PreparedQuery::State>(PreparedQuery::State{state_, options, stack_for(text)});
  run_on(stack_for(text), [&] { prepared->query = parse_with(text, options); });
  if (options.on_warning) std::ranges::for_each(prepared->query->warnings, options.on_warning);
  return PreparedQuery(std::move(prepared));
} catch (const std::bad_alloc&) {
  throw current_error();
}

std::vector<std::string> PreparedQuery::variables() const {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  for (const std::string& name : state_->query->variable_names) {
    if (!name.starts_with("_:") && seen.insert(name).second) names.push_back(name);
  }
  return names;
}

QueryReport PreparedQuery::query(const Parameters& parameters, ResultSink& sink, const StopSignal* stop) const try {
  Database::State& database = *state_->database;
  const QueryOptions& options = state_->options;
  Watchdog::Watch watch(database.engine->watchdog, stop != nullptr ? stop : options.stop, options.timeout_seconds);
  Parameters all = parameters;
  for (const auto& preset : options.parameters) {
    if (std::ranges::count(parameters, preset.first, &Parameters::value_type::first) == 0) all.push_back(preset);
  }
  QueryReport report;
  const auto plan = [&] {
    const auto query = std::make_shared<BoundQuery>();
    run_on(state_->stack,
           [&] { *query = plan_query(*state_->query, all, options, planning_for(database, watch), report); });
    return query;
  };
  plan_and_run(database, std::ref(plan), options, sink, watch, report);
  return report;
} catch (const std::bad_alloc&) {
  throw current_error();
}

std::vector<std::pair<std::string, std::string>> Database::prefixes() const { return state_->store->prefixes(); }

uint64_t Database::triple_count() const { return state_->store->statistics().totals().triples; }

}  // namespace asterism
