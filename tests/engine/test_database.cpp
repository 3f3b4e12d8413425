#include "tests/engine/test_database.h"

#include <fmt/core.h>

#include "engine/job/worker.h"
#include "engine/state.h"
#include "frontend/sparql/parser.h"
#include "index/load/load.h"
#include "tests/reference/evaluate.h"
#include "tests/support/scratch_folder.h"

namespace asterism {
namespace {

std::string with_prologue(std::string_view text) { return std::string(test_prologue).append(text); }

}  // namespace

Engine start_engine(const Deployment& deployment, std::vector<std::jthread>& workers) {
  if (deployment.workers == 0) return Engine(deployment.engine);
  auto transports = make_local_transports(deployment.workers + 1);
  for (uint32_t rank = 1; rank <= deployment.workers; ++rank) {
    workers.emplace_back([transport = std::move(transports[rank]), options = deployment.engine] {
      job::serve_as_worker(*transport, options);
    });
  }
  return Engine::State::lead(deployment.engine, std::move(transports[0]));
}

std::string describe(const Deployment& deployment, const QueryOptions& options) {
  return fmt::format("{} shards by {}, replication {}, {} workers, {} ids, tier {}, join {}, reach {}, search {}{}",
                     deployment.shards, deployment.partitioner == Partitioner::hash ? "hash" : "METIS",
                     deployment.replication, deployment.workers, deployment.wide_ids ? "wide" : "narrow",
                     static_cast<int>(options.jit), static_cast<int>(options.plan.join),
                     static_cast<int>(options.plan.reach), static_cast<int>(options.plan.search),
                     deployment.engine.force_spilling ? ", spilling forced" : "");
}

TestDatabase::TestDatabase(std::string_view trig, const Deployment& deployment) {
  const Engine engine = start_engine(deployment, workers_);
  const ScratchFolder folder;
  const std::vector<RdfSource> files{{folder.write("data.trig", with_prologue(trig))}};
  if (!deployment.wide_ids) {
    database_ = engine.open_files(files, {.shards = deployment.shards,
                                          .partitioner = deployment.partitioner,
                                          .index_paths = deployment.index_paths,
                                          .replication = deployment.replication});
    return;
  }
  build_store(folder.path() / "store", [&](StatementSink& sink) { return read_rdf(files, {}, sink); },
              {.shards = deployment.shards,
               .partitioner = deployment.partitioner,
               .replication = deployment.replication,
               .durable = false,
               .id_width = IdWidth::wide});
  database_ = engine.open(folder.path() / "store");
}

TestDatabase::~TestDatabase() = default;

reference::Answer TestDatabase::answer(std::string_view query, const QueryOptions& options) const {
  reference::AnswerSink sink;
  database_->query(with_prologue(query), sink, options);
  return sink.answer();
}

std::string TestDatabase::value(std::string_view query, const QueryOptions& options) const {
  const reference::Answer found = answer(query, options);
  if (found.rows.size() != 1 || found.rows[0].size() != 1) return fmt::format("{} rows", found.rows.size());
  return found.rows[0][0] ? found.rows[0][0]->text : "unbound";
}

Error TestDatabase::failure(std::string_view query, const QueryOptions& options) const {
  try {
    answer(query, options);
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("the query did not fail");
}

std::string TestDatabase::explain(std::string_view query, const ExplainOptions& what,
                                  const QueryOptions& options) const {
  return database_->explain(with_prologue(query), what, options);
}

const std::vector<PlanOptions>& forced_plans() {
  using Join = PlanOptions::Join;
  using Reach = PlanOptions::Reach;
  static const std::vector<PlanOptions> all{{},
                                            {.join = Join::merge},
                                            {.join = Join::hash},
                                            {.reach = Reach::forward},
                                            {.reach = Reach::backward},
                                            {.reach = Reach::test},
                                            {.reach = Reach::match},
                                            {.reach = Reach::search},
                                            {.search = PlanOptions::Search::greedy},
                                            {.search = PlanOptions::Search::eager}};
  return all;
}

reference::Answer naive_answer(std::string_view trig, std::string_view query) {
  const ScratchFolder folder;
  return reference::evaluate(parse_query(with_prologue(query)),
                             reference::read_quads({{folder.write("data.trig", with_prologue(trig))}}));
}

std::string chain_of(size_t edges) {
  std::string trig;
  for (size_t i = 0; i < edges; ++i) trig += fmt::format(":n{} :p :n{} .\n", i, i + 1);
  return trig;
}

}  // namespace asterism
