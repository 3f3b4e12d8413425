#include <gtest/gtest.h>

#include <numeric>

#include "tests/engine/case_file.h"
#include "tests/engine/test_database.h"

// Each case in tests/engine/cases has one section; case_file.h describes the rest of the format.
//
//     -- answer            (or `-- answer in order`)
//     what would follow VALUES in a query with the same rows
namespace asterism {
namespace {

std::filesystem::path case_folder() { return ASTERISM_SOURCE_DIR "/tests/engine/cases"; }

reference::Answer expected_answer(const TextCase& text_case) {
  const bool has_one_section = text_case.sections.size() == 1;
  const bool ordered = has_one_section && text_case.sections[0].heading == "answer in order";
  if (!has_one_section || (!ordered && text_case.sections[0].heading != "answer")) {
    throw std::invalid_argument("this case needs one answer: " + text_case.rule);
  }
  reference::Answer answer = naive_answer("", "SELECT * { VALUES " + text_case.sections[0].lines + " }");
  answer.ranks.resize(ordered ? answer.rows.size() : 0);
  std::iota(answer.ranks.begin(), answer.ranks.end(), 0);
  return answer;
}

class TextCases : public testing::TestWithParam<std::string> {};

void check_cases(const CaseFile& file, const Deployment& deployment, std::initializer_list<JitTier> tiers) {
  ASSERT_FALSE(file.cases.empty());
  const TestDatabase database(with_repeats_written_out(file.data), deployment);
  for (const TextCase& text_case : file.cases) {
    const reference::Answer expected = expected_answer(text_case);
    for (const JitTier tier : tiers) {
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

TEST_P(TextCases, HoldUnderEveryPlanTierAndSharding) {
  const CaseFile file = read_cases(case_folder() / (GetParam() + ".case"));
  for (const Deployment& deployment : {Deployment{1},
                                       {.shards = 2, .partitioner = Partitioner::metis, .replication = 1},
                                       {3, Partitioner::hash, 2},
                                       {.shards = 5, .replication = 2}}) {
    ASSERT_NO_FATAL_FAILURE(check_cases(file, deployment, {JitTier::fast, JitTier::optimized}));
  }
}

TEST_P(TextCases, HoldWithSpillingForced) {
  const CaseFile file = read_cases(case_folder() / (GetParam() + ".case"));
  for (Deployment deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    deployment.engine.force_spilling = true;
    ASSERT_NO_FATAL_FAILURE(check_cases(file, deployment, {JitTier::fast}));
  }
}

// The release loaded the data of times.case into this store, and knew no durations and no times but dates and
// dateTimes.
TEST(ReleasedStore, AnswersTheCasesOfTimes) {
  const Database database = Engine(EngineOptions{}).open(case_folder() / "times.format-1");
  for (const TextCase& text_case : read_cases(case_folder() / "times.case").cases) {
    for (const PlanOptions& plan : forced_plans()) {
      reference::AnswerSink sink;
      database.query(std::string(test_prologue) + text_case.query, sink, {.plan = plan});
      ASSERT_EQ(difference(expected_answer(text_case), sink.answer()), std::nullopt) << text_case.rule;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Files, TextCases, testing::ValuesIn(case_names(case_folder())),
                         [](const auto& info) { return info.param; });

}  // namespace
}  // namespace asterism
