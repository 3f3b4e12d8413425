#include <gtest/gtest.h>

#include "frontend/sparql/parser.h"
#include "tests/conformance/harness.h"
#include "tests/reference/evaluate.h"

namespace asterism::conformance {
namespace {

constexpr std::string_view regex_flags = "the naive evaluator lacks the flags q and x";
constexpr std::string_view hashes = "the naive evaluator lacks the hash functions";
constexpr std::string_view new_values = "the naive evaluator lacks the functions that make new values";

const std::vector<Exclusion> out_of_reach = {
    {"regex/regex-no-metacharacters", regex_flags},
    {"regex/regex-no-metacharacters-case-insensitive", regex_flags},
    {"regex/regex-ignore-whitespaces", regex_flags},
    {"regex/regex-ignore-whitespaces-class-expression", regex_flags},
    {"functions/md5-01", hashes},
    {"functions/md5-02", hashes},
    {"functions/sha1-01", hashes},
    {"functions/sha1-02", hashes},
    {"functions/sha256-01", hashes},
    {"functions/sha256-02", hashes},
    {"functions/sha384-01", hashes},
    {"functions/sha384-02", hashes},
    {"functions/sha512-01", hashes},
    {"functions/sha512-02", hashes},
    {"functions/bnode01", new_values},
    {"functions/bnode02", new_values},
    {"functions/now01", new_values},
    {"functions/rand01", new_values},
    {"functions/uuid01", new_values},
    {"functions/uuid02", new_values},
    {"functions/struuid01", new_values},
};

void run_naively(const Job& job, ResultSink& sink) {
  replay(reference::evaluate(parse_query(job.query, {.base = job.base}), reference::read_quads(job.files)), sink);
}

TEST(W3cReference, Sparql10) { check_evaluation(sparql10, run_naively, out_of_reach); }
TEST(W3cReference, Sparql11Query) { check_evaluation(sparql11_query, run_naively, out_of_reach); }
TEST(W3cReference, Sparql11Results) { check_evaluation(sparql11_results, run_naively); }

}  // namespace
}  // namespace asterism::conformance
