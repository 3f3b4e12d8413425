#include "engine/database.h"

#include <algorithm>
#include <set>

#include "engine/database_state.h"
#include "engine/public_call.h"
#include "engine/query/answering.h"

namespace asterism {

QueryReport Database::query(std::string_view text, ResultSink& sink, const QueryOptions& options) const {
  return public_call([&] { return answer_text(*state_->history.current(), text, sink, options); });
}

std::string Database::explain(std::string_view text, const ExplainOptions& what, const QueryOptions& options,
                              QueryReport* report) const {
  return public_call([&] {
    QueryReport times;
    std::string explanation = explain_text(*state_->history.current(), text, what, options, times);
    if (report != nullptr) *report = times;
    return explanation;
  });
}

struct PreparedQuery::State {
  std::shared_ptr<Database::State> database;
  QueryOptions options;
  Stack stack{};
  std::optional<Query> query;
};

PreparedQuery Database::prepare(std::string_view text, const QueryOptions& options) const {
  return public_call([&] {
    auto prepared = share_deep_tree(PreparedQuery::State{state_, options, stack_for(text)});
    run_on(stack_for(text), [&] { prepared->query = parse_with(text, options, LaterParameters::possible); });
    if (options.on_warning) std::ranges::for_each(prepared->query->warnings, options.on_warning);
    return PreparedQuery(std::move(prepared));
  });
}

std::vector<std::string> PreparedQuery::variables() const {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  for (const std::string& name : state_->query->variable_names) {
    if (!name.starts_with("_:") && seen.insert(name).second) names.push_back(name);
  }
  return names;
}

QueryReport PreparedQuery::query(const Parameters& parameters, ResultSink& sink, const StopSignal* stop) const {
  return public_call([&] {
    const Version::Pointer version = state_->database->history.current();
    const QueryOptions& options = state_->options;
    Watchdog::Watch watch(version->engine().watchdog, stop != nullptr ? stop : options.stop, options.timeout_seconds);
    Parameters all = parameters;
    for (const auto& preset : options.parameters) {
      if (std::ranges::count(parameters, preset.first, &Parameters::value_type::first) == 0) all.push_back(preset);
    }
    return answer_parsed(*version, {*state_->query, state_->stack, all, options}, sink, watch);
  });
}

LoadReport Database::compact(const CompactOptions& options) const {
  return public_call([&] { return state_->compactor.compact(options); });
}

bool Database::refresh() const {
  return public_call([&] { return state_->relabeller.refresh(); });
}

std::vector<std::pair<std::string, std::string>> Database::prefixes() const {
  return state_->history.current()->snapshot().prefixes();
}

uint64_t Database::triple_count() const { return state_->history.current()->snapshot().statistics().totals().triples; }

}  // namespace asterism
