#include "engine/query/explaining.h"

#include <numeric>

#include "engine/query/query_run.h"
#include "optimizer/explain/explanation.h"
#include "optimizer/explain/fact_text.h"

namespace asterism {
namespace {

class DiscardingSink final : public ResultSink {
 public:
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& /*block*/) override {}
  void end() override {}
  bool keeps_cells() const override { return false; }
};

void add_shipping(Shipping& sum, const ExecutionFigures::Channel& channel) {
  sum.bytes += channel.bytes_shipped;
  sum.rounds += channel.rounds;
}

uint64_t sum_of(const std::vector<uint64_t>& counts) { return std::reduce(counts.begin(), counts.end()); }

NodeFigures node_figures(const NodeSite& site, const QueryFigures& all) {
  const ExecutionFigures& figures = all.total;
  NodeFigures node{.pipeline = site.pipeline};
  if (site.counter) {
    node.rows = figures.counters[*site.counter];
    for (const ExecutionFigures& worker : all.workers) node.rows_by_worker.push_back(worker.counters[*site.counter]);
  }
  if (!site.channels.empty()) node.shipping.emplace();
  for (const ChannelIndex channel : site.channels) add_shipping(*node.shipping, figures.channels[channel]);
  return node;
}

Explanation analyzed(const BoundQuery& query, const QueryFigures& all, const QueryReport& report) {
  const ExecutionFigures& figures = all.total;
  Explanation explanation = explain_plan(query.compiled->plan, [&](const Plan& node) {
    const auto site = query.compiled->generated.sites.find(&node);
    return site == query.compiled->generated.sites.end() ? NodeFigures{} : node_figures(site->second, all);
  });
  RunFigures& run = explanation.run.emplace(RunFigures{.rows = report.rows,
                                                       .timing = {{"parse", report.parse},
                                                                  {"optimize", report.optimize},
                                                                  {"generate", report.generate},
                                                                  {"compile", report.compile},
                                                                  {"run", report.run}},
                                                       .bytes_spilled = report.bytes_spilled});
  for (size_t i = 0; i < figures.pipelines.size(); ++i) {
    run.pipelines.push_back(
        {query.program.pipelines[i].description, figures.pipelines[i].seconds, figures.pipelines[i].optimized});
  }
  for (const ExecutionFigures::Channel& channel : figures.channels) add_shipping(run.shipping, channel);
  for (size_t rank = 0; rank < report.ranks.size(); ++rank) {
    const RankReport& part = report.ranks[rank];
    const uint64_t rows = rank == 0 ? report.rows : sum_of(all.workers[rank - 1].counters);
    run.ranks.push_back({rows, part.working_seconds, part.polling_seconds, part.bytes_sent, part.bytes_received});
  }
  return explanation;
}

}  // namespace

std::string explain_query(const Version& version, const BoundQuery& query, const ExplainOptions& what,
                          const QueryOptions& options, Watchdog::Watch& watch, QueryReport& report) {
  using codegen::Effort;
  DiscardingSink sink;
  const QueryFigures figures = what.analyze ? run_query(version, query, options, sink, watch, report) : QueryFigures{};
  const std::string& bitcode = query.compiled->generated.bitcode;
  switch (what.emit) {
    case Emit::plan: break;
    case Emit::ir: return codegen::show_ir(bitcode, Effort::fast);
    case Emit::optimized_ir: return codegen::show_ir(bitcode, Effort::optimized);
    case Emit::assembly:
      return codegen::show_assembly(bitcode, options.jit == JitTier::fast ? Effort::fast : Effort::optimized);
  }
  Explanation explanation = what.analyze
                                ? analyzed(query, figures, report)
                                : explain_plan(query.compiled->plan, [](const Plan&) { return NodeFigures{}; });
  if (what.format == ExplainFormat::text) return render_text(explanation);
  for (const Fact& fact : query.compiled->facts)
    explanation.facts.push_back(fact_text(fact, *query.store, query.arguments, query.compiled->plan.names));
  return what.format == ExplainFormat::json ? render_json(explanation) : render_dot(explanation);
}

}  // namespace asterism
