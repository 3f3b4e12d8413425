#include "engine/query/planning.h"

#include "engine/host/machine.h"
#include "engine/host/stopwatch.h"
#include "engine/warnings/expression_warnings.h"
#include "frontend/ample_stack.h"
#include "frontend/bytes.h"
#include "frontend/sparql/parser.h"
#include "frontend/text/ascii.h"
#include "optimizer/reuse/shape.h"

namespace asterism {

Query parse_with(std::string_view text, const QueryOptions& options, LaterParameters later) {
  Query query = parse_query(text, parse_options(options));
  add_expression_warnings(query, options.parameters, later);
  if (!options.default_graphs.empty() || !options.named_graphs.empty()) {
    query.dataset = Dataset{options.default_graphs, options.named_graphs};
  }
  return query;
}

std::string text_key(std::string_view text, const QueryOptions& options) {
  std::string key;
  const auto append_pairs = [&](const auto& pairs) {
    append_bytes(key, pairs.size());
    for (const auto& [name, value] : pairs) {
      append_bytes(key, name);
      append_bytes(key, value);
    }
  };
  append_bytes(key, options.file);
  append_bytes(key, options.base);
  append_pairs(options.prefixes);
  append_pairs(options.parameters);
  append_bytes(key, options.default_graphs);
  append_bytes(key, options.named_graphs);
  append_bytes(key, options.union_default_graph);
  append_bytes(key, options.plan);
  append_bytes(key, options.dialect);
  append_bytes(key, options.entailment);
  append_bytes(key, options.allowed_services);
  return key.append(text);
}

BoundQuery plan_query(const Query& query, const Parameters& parameters, const QueryOptions& options,
                      const Planning& planning, QueryReport& report) {
  Stopwatch stopwatch;
  QueryVocabulary vocabulary(*planning.store, query.variable_names, parameters);
  const LogicalQuery logical = translate_query(query, options.union_default_graph, planning.schemas.get(), vocabulary);

  std::string shape;
  Frequencies frequencies;
  std::shared_ptr<const CompiledPlan> compiled;
  if (planning.cache != nullptr) {
    shape = shape_of(logical) + to_bytes(options.plan);
    frequencies = frequencies_of(logical, *planning.store, vocabulary.arguments());
    compiled = planning.cache->find(shape, *planning.store, vocabulary.arguments(), frequencies);
  }
  report.plan_was_reused = compiled != nullptr;
  if (!compiled) {
    QueryPlan plan = optimize(logical, query, vocabulary, options.plan, planning.stop);
    report.optimize = stopwatch.lap();
    GenerateOptions generation = planning.generation;
    generation.prefers_layers = options.plan.search == PlanOptions::Search::eager;
    GeneratedQuery generated = generate(plan, *planning.store, vocabulary.facts(), generation, planning.stop);
    compiled = share_deep_tree(
        CompiledPlan{std::move(plan), std::move(generated), vocabulary.facts().relied_on(), std::move(frequencies)});
    if (planning.cache != nullptr) planning.cache->add(std::move(shape), compiled);
    report.generate = stopwatch.lap();
  }
  BoundQuery bound{planning.store,         compiled,
                   vocabulary.arguments(), program_for(compiled->generated, *planning.store, vocabulary.arguments()),
                   header_of(query),       query.base,
                   query.warnings};
  if (query.form == QueryForm::select) bound.header.edges = path_columns(logical);
  for (Channel& channel : bound.program.channels) {
    if (auto* service = std::get_if<collect::Service>(&channel.collection)) service->allowed = options.allowed_services;
  }
  report.optimize += stopwatch.lap();
  return bound;
}

Stack stack_for(std::string_view text) {
  // A shorter text cannot have enough patterns to strain a thread's usual stack.
  constexpr size_t longest_shallow_text = 1500;
  size_t size = 0;
  for (size_t at = 0; at < text.size() && size <= longest_shallow_text; ++at) {
    if (ascii::is_space(text[at])) continue;
    ++size;
    if (text[at] != '<') continue;
    // An IRI is one token however long it is.
    const size_t end = text.find_first_of("<> \t\r\n'\"{}|^`\\", at + 1);
    if (end != std::string_view::npos && text[end] == '>') at = end;
  }
  return size > longest_shallow_text ? Stack::deep : Stack::usual;
}

void run_on(Stack stack, const std::function<void()>& work) { stack == Stack::deep ? run_on_deep_stack(work) : work(); }

}  // namespace asterism
