#include <gtest/gtest.h>

#include <cstdlib>
#include <map>

#include "tests/engine/case_file.h"
#include "tests/optimizer/expectations.h"

namespace asterism {
namespace {

std::filesystem::path plan_case_folder() { return ASTERISM_SOURCE_DIR "/tests/optimizer/cases"; }

bool updates_plans() {
  const char* const value = std::getenv("ASTERISM_UPDATE_PLANS");
  return value != nullptr && std::string_view(value) == "1";
}

/// Leaves the actual plan in the section, before the empty lines at its end.
void check_plan(CaseSection& section, const std::string& plan) {
  const size_t last = section.lines.find_last_not_of('\n');
  const size_t size = last == std::string::npos ? 0 : last + 2;
  const std::string expected = section.lines.substr(0, size);
  section.lines.replace(0, size, plan);
  if (expected == plan || updates_plans()) return;
  ADD_FAILURE() << "expected the plan\n" << expected << "but got\n" << plan << "ASTERISM_UPDATE_PLANS=1 accepts it";
}

class PlanCases : public testing::TestWithParam<std::string> {
 protected:
  void check(TextCase& text_case, const std::string& data) {
    SCOPED_TRACE(text_case.rule);
    CaseSettings settings;
    bool was_checked = false;
    for (CaseSection& section : text_case.sections) {
      const auto explained = [&](Emit emit) {
        return database_for(data, settings.deployment).explain(text_case.query, {.emit = emit}, settings.options);
      };
      was_checked = section.heading == "plan" || section.heading == "ir";
      if (section.heading == "plan") {
        check_plan(section, without_figures(explained(Emit::plan)));
      } else if (section.heading == "ir") {
        const std::string ir = explained(Emit::ir);
        if (const auto problem = unmet_expectation(section.lines, ir)) ADD_FAILURE() << ir << "\n" << *problem;
      } else if (section.heading.starts_with("with ")) {
        settings = read_settings(section.heading.substr(5));
      } else {
        ADD_FAILURE() << "there is no section " << section.heading;
      }
    }
    EXPECT_TRUE(was_checked) << "a case must end with a plan or with IR";
  }

 private:
  const TestDatabase& database_for(const std::string& data, const Deployment& deployment) {
    return databases_.try_emplace({deployment.shards, deployment.partitioner}, data, deployment).first->second;
  }

  std::map<std::pair<uint32_t, Partitioner>, TestDatabase> databases_;
};

TEST_P(PlanCases, HaveTheirPlansAndCode) {
  const std::filesystem::path path = plan_case_folder() / (GetParam() + ".case");
  CaseFile file = read_cases(path);
  ASSERT_FALSE(file.cases.empty());
  const std::string data = with_repeats_written_out(file.data);
  for (TextCase& text_case : file.cases) check(text_case, data);
  if (updates_plans()) write_cases(path, file);
}

INSTANTIATE_TEST_SUITE_P(Files, PlanCases, testing::ValuesIn(case_names(plan_case_folder())),
                         [](const auto& info) { return info.param; });

}  // namespace
}  // namespace asterism
