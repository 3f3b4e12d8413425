#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "engine/engine.h"
#include "tests/reference/answer.h"

namespace asterism {

/// Declares `:`, `rdf:` and `xsd:`, for data and queries alike.
inline constexpr std::string_view test_prologue =
    "PREFIX : <http://example.org/> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n"
    "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

struct Deployment {
  uint32_t shards = 1;
  Partitioner partitioner = Partitioner::hash;
  uint32_t workers = 0;  ///< Ranks that run as threads of the test.
  bool wide_ids = false;
  EngineOptions engine{.threads = 3, .verify_code = true};
  std::vector<std::string> index_paths;
  double replication = 0;  ///< Small data would otherwise ship little.
};

/// A replication that copies all properties that a join could ship to.
inline constexpr double full_replication = 1000;

/// Its workers run in those threads until it ends.
Engine start_engine(const Deployment& deployment, std::vector<std::jthread>& workers);

std::string describe(const Deployment& deployment, const QueryOptions& options);

/// Some TriG, loaded. The data and the queries get the prologue.
class TestDatabase {
 public:
  explicit TestDatabase(std::string_view trig, const Deployment& deployment = {});
  ~TestDatabase();

  const Database& database() const { return *database_; }
  reference::Answer answer(std::string_view query, const QueryOptions& options = {}) const;
  /// The lexical form of the only cell.
  std::string value(std::string_view query, const QueryOptions& options = {}) const;
  /// What the query throws.
  Error failure(std::string_view query, const QueryOptions& options = {}) const;
  std::string explain(std::string_view query, const ExplainOptions& what = {}, const QueryOptions& options = {}) const;

 private:
  std::vector<std::jthread> workers_;
  std::optional<Database> database_;
};

/// The default, and each join algorithm, DRJ strategy and way of search forced.
const std::vector<PlanOptions>& forced_plans();

reference::Answer naive_answer(std::string_view trig, std::string_view query);

/// `:n0 :p :n1`, and so on.
std::string chain_of(size_t edges);

}  // namespace asterism
