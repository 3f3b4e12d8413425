#include <gtest/gtest.h>

#include "frontend/sparql/parser.h"
#include "index/changes/store_folder.h"
#include "index/inspection/inspect.h"
#include "tests/engine/answers/random_rounds.h"
#include "tests/engine/updates/stored_database.h"
#include "tests/reference/random/random_update.h"
#include "tests/reference/shapes/dense_dataset.h"
#include "tests/reference/shapes/shape_queries.h"
#include "tests/support/isomorphism.h"

namespace asterism {
namespace {

using reference::Dice;
using Quads = std::vector<reference::Quad>;

/// Each relies on a fact that some store of a history has and a later one lacks, or on the order of ids.
constexpr std::array standing_queries{
    "SELECT * { ?s :p ?o }",
    "SELECT * { GRAPH ?g { ?s :q ?o } }",
    "SELECT * { ?s :num ?v ; :str ?t }",
    "SELECT * { ?x :r+ ?y }",
    "SELECT * { ?x :p* ?y }",
    "SELECT * { ?x (:p|:q)+ ?y }",
    "SELECT * { ?x (:p/:q)+ ?y }",
    "SELECT * { :n1 (!:absent)+ ?y }",
    "SELECT * { :absent :q* ?y }",
    "SELECT * { ?s :absent ?o }",
    "SELECT * { :n1 :absent ?o . ?o :absent+ ?x . ?x :p ?y }",
    "SELECT * { ?s ?p :absent }",
    "SELECT * { ?a :p ?b . ?b :q ?c . ?c :r ?d }",
    "SELECT * { ?a :p ?b . ?b :p ?c . ?a :q ?c }",
    "SELECT * { ?a :r ?x . ?b :any ?y FILTER(?x = ?y) }",
    "SELECT DISTINCT ?t { ?s :str ?t FILTER(isLiteral(?t) && DATATYPE(?t) = xsd:string) } ORDER BY DESC(?t) LIMIT 2",
    "SELECT ?s ?o { ?s :r ?o FILTER(isIRI(?s) && isIRI(?o)) } ORDER BY ?o ?s",
    "SELECT (MIN(?v) AS ?least) (MAX(?v) AS ?most) { ?s :num ?v FILTER(isNumeric(?v)) }",
    "SELECT * { ?s :num ?v FILTER(?v > 2 && ?v <= 7) }",
    "SELECT * { ?s :str ?t FILTER(STRSTARTS(STR(?t), 'a') || ?t > 'b') }",
    "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
    "SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g",
};

/// One store through updates, queries, compactions and reopenings, beside the naive evaluator's.
class RandomHistory {
 public:
  explicit RandomHistory(uint64_t seed)
      : seed_(seed),
        dice_(seed),
        pool_(make_pool()),
        naive_{first_quads()},
        deployment_(make_deployment()),
        database_(reference::quad_data({naive_.quads.begin(), naive_.quads.end()}), deployment_,
                  {.compact_after_bytes = seed % 4 == 1 ? std::optional(3000) : std::nullopt}) {}

  /// Fails the test and returns false at the first difference.
  bool run(uint64_t steps) {
    std::optional<std::string> problem;
    try {
      for (uint64_t step = 0; step < steps && !problem; ++step) problem = take_step();
      if (!problem) problem = compare_dump();
    } catch (const std::exception& error) {
      problem = error.what();
    }
    if (problem)
      ADD_FAILURE() << "seed " << seed_ << ", " << describe(deployment_, options_) << story_ << "\n" << *problem;
    return !problem;
  }

 private:
  bool is_dense() const { return seed_ % 3 == 2; }

  Quads make_pool() const {
    const auto graphs = seed_ % 2 == 0 ? reference::Graphs::named_too : reference::Graphs::default_only;
    return (is_dense() ? reference::dense_dataset : reference::random_dataset)(seed_, graphs).quads;
  }

  /// Few at times, so that properties begin without chains, numbers, repeated keys or cut edges.
  std::set<reference::Quad> first_quads() {
    const size_t share = dice_.pick<size_t>({0, 10, 25, 60, 90});
    const bool has_graphs = dice_.percent(50);
    std::set<reference::Quad> quads;
    for (const reference::Quad& quad : pool_) {
      if (dice_.percent(share) && (has_graphs || !quad.graph)) quads.insert(quad);
    }
    return quads;
  }

  Deployment make_deployment() const {
    Deployment deployment = deployment_for(seed_);
    if (seed_ % 4 == 3) deployment.index_paths = {":p|:q", ":p/:q"};
    return deployment;
  }

  void tell(std::string_view text) {
    const std::string prologue = reference::random_prologue();
    story_.append("\n").append(text.starts_with(prologue) ? text.substr(prologue.size()) : text);
  }

  std::optional<std::string> take_step() {
    const size_t kind = dice_.below(100);
    if (kind < 34) return change(*database_, naive_);
    if (kind < 39) return run_transaction();
    if (kind < 41) {
      tell("compact");
      database_->compact();
    } else if (kind < 43) {
      tell("reopen");
      database_.reopen();
    } else if (kind < 46) {
      return compare_dump();
    } else {
      return ask(*database_, naive_);
    }
    return std::nullopt;
  }

  template <class Writer>
  std::optional<std::string> change(Writer& writer, reference::GraphStore& naive) {
    const std::string text = random_update(dice_, pool_, naive);
    const auto before = static_cast<int64_t>(naive.quads.size());
    bool succeeds = false;
    try {
      succeeds = naive.apply(parse_update(text));
    } catch (const reference::OutOfReach&) {
      return std::nullopt;
    }
    tell(text);
    try {
      const UpdateReport report = writer.update(text, {options_for_random_query(dice_.below(130))});
      if (!succeeds) return "the update should have failed";
      const auto growth = static_cast<int64_t>(report.inserted - report.deleted);
      if (growth != static_cast<int64_t>(naive.quads.size()) - before) return "the report is wrong";
    } catch (const Error& error) {
      if (succeeds || error.kind() != ErrorKind::bad_input) throw;
    }
    return std::nullopt;
  }

  std::optional<std::string> run_transaction() {
    tell("begin");
    Transaction transaction = database_->begin();
    reference::GraphStore inside = naive_;
    for (size_t requests = dice_.between(1, 3); requests != 0; --requests) {
      if (auto problem = change(transaction, inside)) return problem;
      if (auto problem = dice_.percent(50) ? ask(transaction, inside) : ask(*database_, naive_)) return problem;
    }
    if (dice_.percent(35)) {
      tell("roll back");
      return std::nullopt;
    }
    tell("commit");
    transaction.commit();
    naive_ = inside;
    return std::nullopt;
  }

  /// Mostly one that was asked before, whose plan the changes since may have made wrong.
  std::pair<std::string, QueryOptions> choose_query(const reference::RandomDataset& dataset) {
    if (!asked_.empty() && dice_.percent(60)) return dice_.pick(asked_);
    QueryOptions options = options_for_random_query(dice_.below(1'000'000));
    if (dice_.percent(40)) options.plan.search = PlanOptions::Search::eager;
    const uint64_t seed = dice_.below(SIZE_MAX);
    std::string text = reference::random_prologue() + standing_queries.at(seed % standing_queries.size());
    if (dataset.quads.size() >= pool_.size() / 3 && dice_.percent(55)) {
      const auto aim = static_cast<reference::Aim>(seed % reference::aim_names.size());
      text = is_dense() ? shape_queries(seed, aim, dataset, 1).queries.front().text
                        : random_query(seed, reference::Language::whole, dataset).text;
    }
    return asked_.emplace_back(text, options);
  }

  template <class Reader>
  std::optional<std::string> ask(const Reader& reader, const reference::GraphStore& naive) {
    reference::RandomDataset dataset{.quads = {naive.quads.begin(), naive.quads.end()}};
    // The last quad tells the writer of queries whether there are named graphs.
    std::ranges::sort(dataset.quads, {}, &reference::Quad::graph);
    std::string text;
    std::tie(text, options_) = choose_query(dataset);
    const std::optional<reference::RandomQuery> query = with_its_answer(text, dataset, {100'000, 2000});
    if (!query) return std::nullopt;
    tell(text);
    reference::AnswerSink sink;
    reader.query(text, sink, options_);
    return difference(query->answer, sink.answer());
  }

  /// What another process finds on the disk.
  std::optional<std::string> compare_dump() {
    tell("dump");
    if (database_->triple_count() != naive_.quads.size()) return "the count of triples is wrong";
    TermRows rows;
    dump_store(*storage::StoreFolder::read(database_.path()).newest_snapshot(), [&](const Statement& statement) {
      rows.push_back(
          {Term::copy_of(statement.subject), Term::copy_of(statement.predicate), Term::copy_of(statement.object)});
      if (statement.graph) rows.back().emplace_back(Term::copy_of(*statement.graph));
    });
    if (isomorphic(naive_.rows(), rows)) return std::nullopt;
    return "the store has\n" + format_rows(rows) + "and should have\n" + format_rows(naive_.rows());
  }

  uint64_t seed_;
  Dice dice_;
  Quads pool_;
  reference::GraphStore naive_;
  Deployment deployment_;
  StoredDatabase database_;
  std::vector<std::pair<std::string, QueryOptions>> asked_;
  QueryOptions options_;
  std::string story_;
};

/// ASTERISM_RANDOM_STEPS asks for more, and ASTERISM_RANDOM_SEED is the seed of the first history.
TEST(RandomHistories, AgreeWithTheNaiveEvaluator) {
  constexpr uint64_t steps_for_each = 80;
  const uint64_t first = number_in_environment("ASTERISM_RANDOM_SEED", 0);
  const uint64_t histories = number_in_environment("ASTERISM_RANDOM_STEPS", 1200) / steps_for_each;
  unsigned failures = 0;
  for (uint64_t seed = first; seed < first + histories && failures < 3; ++seed) {
    if (!RandomHistory(seed).run(steps_for_each)) ++failures;
  }
}

}  // namespace
}  // namespace asterism
