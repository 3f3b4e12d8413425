#include "engine/query/prepared_query.h"

#include "engine/host/machine.h"
#include "engine/query/stopwatch.h"
#include "frontend/bytes.h"
#include "frontend/sparql/parser.h"

namespace asterism {
namespace {

constexpr size_t most_prepared_queries = 128;
constexpr size_t longest_kept_text = 16384;
constexpr size_t most_kept_bitcode = 262144;
constexpr size_t most_kept_constants = 4096;
/// A shorter text cannot have enough patterns to strain a thread's usual stack.
constexpr size_t longest_shallow_text = 1500;

Query parse_with(std::string_view text, const QueryOptions& options) {
  ParseOptions parsing{options.file, options.base};
  for (const auto& [name, iri] : options.prefixes) parsing.prefixes.push_back({name, iri});
  Query query = parse_query(text, parsing);
  if (!options.default_graphs.empty() || !options.named_graphs.empty()) {
    query.dataset = Dataset{options.default_graphs, options.named_graphs};
  }
  return query;
}

/// All that the plan and the warnings depend on.
std::string cache_key(std::string_view text, const QueryOptions& options) {
  std::string key;
  append_bytes(key, options.file);
  append_bytes(key, options.base);
  append_bytes(key, options.prefixes.size());
  for (const auto& [name, iri] : options.prefixes) append_bytes(key, std::vector{name, iri});
  append_bytes(key, options.default_graphs);
  append_bytes(key, options.named_graphs);
  append_bytes(key, options.union_default_graph);
  append_bytes(key, options.plan);
  return key.append(text);
}

bool is_small(const PreparedQuery& query) {
  return query.generated.bitcode.size() <= most_kept_bitcode &&
         query.generated.program.constants.size() <= most_kept_constants;
}

}  // namespace

void with_stack_for(std::string_view text, const std::function<void()>& work) {
  text.size() > longest_shallow_text ? run_on_deep_stack(work) : work();
}

PreparedRef prepare(std::string_view text, const QueryOptions& options, const Store& store, GenerateOptions generation,
                    const StopSignal& stop, QueryReport& report) {
  PreparedRef prepared;
  Stopwatch stopwatch;
  with_stack_for(text, [&] {
    Query query = parse_with(text, options);
    report.parse = stopwatch.lap();
    QueryPlan plan = optimize(std::move(query), store, options.union_default_graph, options.plan, stop);
    report.optimize = stopwatch.lap();
    GeneratedQuery generated = generate(plan, store, generation, stop);
    prepared = std::make_shared<const PreparedQuery>(PreparedQuery{std::move(plan), std::move(generated)});
  });
  report.generate = stopwatch.lap();
  return prepared;
}

PreparedRef PreparedQueries::get(std::string_view text, const QueryOptions& options,
                                 const std::function<PreparedRef()>& make) {
  if (text.size() > longest_kept_text) return make();
  std::string key = cache_key(text, options);
  std::unique_lock lock(mutex_);
  if (const auto found = by_key_.find(key); found != by_key_.end()) {
    entries_.splice(entries_.begin(), entries_, found->second);
    return entries_.front().query;
  }
  lock.unlock();
  PreparedRef query = make();
  lock.lock();
  if (by_key_.contains(key) || !is_small(*query)) return query;
  entries_.push_front({std::move(key), query});
  by_key_.emplace(entries_.front().key, entries_.begin());
  if (entries_.size() > most_prepared_queries) {
    by_key_.erase(entries_.back().key);
    entries_.pop_back();
  }
  return query;
}

}  // namespace asterism
