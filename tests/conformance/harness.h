#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/reader.h"
#include "frontend/results/result_sink.h"

/// Runs the W3C SPARQL suites against anything that answers queries.
namespace asterism::conformance {

struct Job {
  std::vector<RdfSource> files;  ///< May be empty. Each file is its own base.
  std::string query;
  std::string base;
};

/// Loads the files, runs the query and passes the whole result to the sink, or throws.
using Runner = std::function<void(const Job& job, ResultSink& sink)>;

struct Suite {
  std::string_view manifest;  ///< Below the checkout's `sparql` folder.
  size_t syntax_tests = 0;
  size_t evaluation_tests = 0;
  std::string_view regime;  ///< If set, only the tests of this entailment regime belong to it.
};

inline constexpr Suite sparql10{"sparql10/manifest.ttl", 199, 283};
inline constexpr Suite sparql11_query{"sparql11/manifest-sparql11-query.ttl", 103, 225};
inline constexpr Suite sparql11_results{"sparql11/manifest-sparql11-results.ttl", 0, 10};
/// tests/server/w3c_service_test.py runs the evaluation tests, which need endpoints.
inline constexpr Suite sparql11_federation{"sparql11/syntax-fed/manifest.ttl", 3, 0};
inline constexpr Suite rdfs_regime{"sparql11/entailment/manifest.ttl", 0, 36, "http://www.w3.org/ns/entailment/RDFS"};

/// A test that must fail.
struct Exclusion {
  std::string_view test;  ///< The manifest's folder, a slash and the test's name.
  std::string_view reason;
};

/// These report to the running GoogleTest test, which they skip if there is no checkout of the suites.
void check_syntax(const Suite& suite);
/// Results that a suite has as XML, JSON, TSV or CSV go through Asterism's writer of that format. The tests of
/// exclusions.h are excluded, and `also_excluded` with them.
void check_evaluation(const Suite& suite, const Runner& runner, const std::vector<Exclusion>& also_excluded = {});

}  // namespace asterism::conformance
