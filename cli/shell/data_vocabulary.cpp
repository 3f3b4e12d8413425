#include "cli/shell/data_vocabulary.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace asterism::cli {
namespace {

using UseCounts = std::map<std::string, uint64_t>;

/// Adds up the ordered rows of an IRI and its count.
class UseCounter final : public ResultSink {
 public:
  explicit UseCounter(UseCounts& counts) : counts_(counts) {}

  void begin(const ResultHeader& /*header*/) override {}
  void end() override {}
  void add(const RowBlock& block) override {
    std::string scratch;
    for (size_t row = 0; row < block.rows; ++row) {
      const uint64_t* const cells = block.cells + row * block.stride;
      const uint64_t count = std::stoull(std::string(block.terms->resolve(cells[1], scratch).text));
      const TermView term = block.terms->resolve(cells[0], scratch);
      if (term.kind == TermKind::iri) counts_[std::string(term.text)] += count;
    }
  }

 private:
  UseCounts& counts_;
};

void count_uses(const Database& database, const std::string& pattern, const StopSignal& stop, UseCounts& counts) {
  constexpr double patience_in_seconds = 0.5;
  UseCounter counter(counts);
  const auto count = [&](const std::string& where, std::optional<double> seconds) {
    database.query(fmt::format("SELECT ?x (COUNT(*) AS ?n) {{ {} }} GROUP BY ?x ORDER BY DESC(?n) LIMIT 2000", where),
                   counter, {.timeout_seconds = seconds, .stop = &stop});
  };
  try {
    count(pattern, patience_in_seconds);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::limit) throw;
    count(fmt::format("SELECT ?x {{ {} }} LIMIT 200000", pattern), std::nullopt);
  }
}

std::vector<std::string> by_frequency(const Database& database, const std::string& pattern, const StopSignal& stop) {
  UseCounts counts;
  // Apart, each of the two is counted from an index, without reading the triples.
  count_uses(database, pattern, stop, counts);
  count_uses(database, fmt::format("GRAPH ?g {{ {} }}", pattern), stop, counts);
  std::vector<std::string> iris;
  iris.reserve(counts.size());
  for (const auto& [iri, count] : counts) iris.push_back(iri);
  std::ranges::sort(iris, [&](const std::string& left, const std::string& right) {
    return std::tie(counts.at(right), left) < std::tie(counts.at(left), right);
  });
  return iris;
}

}  // namespace

DataVocabulary read_vocabulary(const Database& database, const StopSignal& stop) {
  return {by_frequency(database, "?s ?x ?o", stop), by_frequency(database, "?s a ?x", stop)};
}

}  // namespace asterism::cli
