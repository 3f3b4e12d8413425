#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <numeric>

#include "tests/engine/test_database.h"

// A file in tests/engine/cases is TriG, followed by any number of cases:
//
//     == the rule that the case shows
//     a query
//     -- answer            (or `-- answer in order`)
//     what would follow VALUES in a query with the same rows
namespace asterism {
namespace {

struct TextCase {
  std::string rule, query, rows;
  bool ordered = false;
};

struct CaseFile {
  std::string data;
  std::vector<TextCase> cases;
};

const std::filesystem::path& case_folder() {
  static const std::filesystem::path folder = ASTERISM_SOURCE_DIR "/tests/engine/cases";
  return folder;
}

CaseFile read_cases(const std::string& name) {
  CaseFile file;
  std::ifstream in(case_folder() / (name + ".case"));
  std::string* part = &file.data;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("== ")) {
      part = &file.cases.emplace_back(TextCase{line.substr(3)}).query;
    } else if (line.starts_with("-- answer")) {
      file.cases.back().ordered = line.ends_with("in order");
      part = &file.cases.back().rows;
    } else {
      *part += line + "\n";
    }
  }
  return file;
}

reference::Answer expected_answer(const TextCase& text_case) {
  reference::Answer answer = naive_answer("", "SELECT * { VALUES " + text_case.rows + " }");
  answer.ranks.resize(text_case.ordered ? answer.rows.size() : 0);
  std::iota(answer.ranks.begin(), answer.ranks.end(), 0);
  return answer;
}

std::vector<std::string> case_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(case_folder())) names.push_back(entry.path().stem());
  std::ranges::sort(names);
  return names;
}

class TextCases : public testing::TestWithParam<std::string> {};

TEST_P(TextCases, HoldUnderEveryPlanTierAndSharding) {
  const CaseFile file = read_cases(GetParam());
  ASSERT_FALSE(file.cases.empty());
  for (const Deployment& deployment : {Deployment{1}, {2, Partitioner::metis}, {3, Partitioner::hash, 2}, {5}}) {
    const TestDatabase database(file.data, deployment);
    for (const TextCase& text_case : file.cases) {
      const reference::Answer expected = expected_answer(text_case);
      for (const JitTier tier : {JitTier::fast, JitTier::optimized}) {
        for (const PlanOptions& plan : forced_plans()) {
          const QueryOptions options{.jit = tier, .plan = plan};
          ASSERT_EQ(difference(expected, database.answer(text_case.query, options)), std::nullopt)
              << text_case.rule << "\n"
              << describe(deployment, options) << "\n"
              << database.explain(text_case.query, {}, options);
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Files, TextCases, testing::ValuesIn(case_names()),
                         [](const auto& info) { return info.param; });

}  // namespace
}  // namespace asterism
