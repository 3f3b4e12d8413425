#include "engine/query/answering.h"

#include "engine/host/stopwatch.h"
#include "engine/query/bounded_description.h"
#include "engine/query/explaining.h"
#include "engine/query/index_wishes.h"
#include "engine/query/query_run.h"
#include "engine/query/schema_reading.h"

namespace asterism {
namespace {

void warn(const BoundQuery& query, const QueryOptions& options) {
  if (!options.on_warning) return;
  for (const std::string& warning : query.warnings) options.on_warning(warning);
}

Planning planning_for(const Version& version, const QueryOptions& options, Watchdog::Watch& watch) {
  return {.store = version.with_indexes(),
          .cache = &version.edition().plans,
          .generation = {.verify = version.engine().verify_code},
          .stop = watch.stop(),
          .schemas = options.entailment == Entailment::rdfs ? schemas_of(version, watch) : nullptr};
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
std::shared_ptr<const BoundQuery> plan_with_indexes(const Version& version, const QueryPlanner& plan,
                                                    Watchdog::Watch& watch, QueryReport& report) {
  std::shared_ptr<const BoundQuery> query = plan();
  Stopwatch stopwatch;
  if (!build_wanted_indexes(version, query->compiled->plan, watch)) return query;
  version.edition().plans.forget_texts();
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
void plan_and_run(const Version& version, const QueryPlanner& plan, const QueryOptions& options, ResultSink& sink,
                  Watchdog::Watch& watch, QueryReport& report) try {
  run_query(version, *plan_with_indexes(version, plan, watch, report), options, sink, watch, report);
} catch (const Error& error) {
  Edition& edition = version.edition();
  if (error.is_shortage() && !watch.stop().raised() && edition.indexes.drop_all()) edition.plans.forget_texts();
  throw;
}

/// A bounded description takes several runs, and so has no one plan to keep under its text.
std::optional<QueryReport> answer_if_it_describes(const Version& version, std::string_view text, ResultSink& sink,
                                                  const QueryOptions& options, Watchdog::Watch& watch) {
  std::optional<Query> query;
  run_on(stack_for(text), [&] { query = parse_with(text, options); });
  if (query->form != QueryForm::describe) return std::nullopt;
  if (options.on_warning) std::ranges::for_each(query->warnings, options.on_warning);
  return answer_parsed(version, {*query, stack_for(text), options.parameters, options}, sink, watch);
}

}  // namespace

QueryReport answer_text(const Version& version, std::string_view text, ResultSink& sink, const QueryOptions& options) {
  Watchdog::Watch watch(version.engine().watchdog, options.stop, options.timeout_seconds);
  if (options.describe == Describe::cbd) {
    if (const auto report = answer_if_it_describes(version, text, sink, options, watch)) return *report;
  }
  PlanCache& plans = version.edition().plans;
  QueryReport report{.plan_was_reused = true};
  const std::string key = text_key(text, options);
  bool has_warned = false;
  const auto plan = [&] {
    const Planning planning = planning_for(version, options, watch);
    std::shared_ptr<const BoundQuery> query = plans.find_text(key);
    if (!query || query->store != planning.store) {
      query = std::make_shared<const BoundQuery>(parse_and_plan(text, options, planning, report));
      plans.add_text(key, query);
      version.edition().closures.note_text(key, text, options, *query);
    }
    if (!std::exchange(has_warned, true)) warn(*query, options);
    return query;
  };
  plan_and_run(version, std::ref(plan), options, sink, watch, report);
  return report;
}

std::shared_ptr<const BoundQuery> plan_ahead(const Version& version, std::string_view text, const QueryOptions& options,
                                             Watchdog::Watch& watch) {
  QueryReport report;
  auto query =
      std::make_shared<const BoundQuery>(parse_and_plan(text, options, planning_for(version, options, watch), report));
  version.edition().plans.add_text(text_key(text, options), query);
  return query;
}

QueryReport answer_parsed(const Version& version, const ParsedQuery& parsed, ResultSink& sink, Watchdog::Watch& watch) {
  if (parsed.query.form == QueryForm::describe && parsed.options.describe == Describe::cbd)
    return describe_with_blank_nodes(version, parsed, sink, watch);
  QueryReport report;
  const auto plan = [&] {
    const auto query = std::make_shared<BoundQuery>();
    run_on(parsed.stack, [&] {
      *query = plan_query(parsed.query, parsed.parameters, parsed.options, planning_for(version, parsed.options, watch),
                          report);
    });
    return query;
  };
  plan_and_run(version, std::ref(plan), parsed.options, sink, watch, report);
  return report;
}

std::string explain_text(const Version& version, std::string_view text, const ExplainOptions& what,
                         const QueryOptions& options, QueryReport& report) {
  Watchdog::Watch watch(version.engine().watchdog, options.stop, options.timeout_seconds);
  const auto plan = [&] {
    Planning anew = planning_for(version, options, watch);
    anew.cache = nullptr;
    anew.generation.count_rows = what.analyze;
    return std::make_shared<const BoundQuery>(parse_and_plan(text, options, anew, report));
  };
  const std::shared_ptr<const BoundQuery> query =
      what.analyze ? plan_with_indexes(version, plan, watch, report) : plan();
  warn(*query, options);
  std::string explanation;
  run_on(stack_for(text), [&] { explanation = explain_query(version, *query, what, options, watch, report); });
  return explanation;
}

}  // namespace asterism
