#include "tests/optimizer/expectations.h"

#include <gtest/gtest.h>

#include "tests/engine/case_file.h"

namespace asterism {
namespace {

TEST(CaseFormat, ARepeatedLineComputesFromLeftToRight) {
  EXPECT_EQ(with_repeats_written_out(":g { :a :b :c }\nrepeat 3: :n{i} :p {i+1*5%4-1} .\n"),
            ":g { :a :b :c }\n :n0 :p 0 .\n :n1 :p 1 .\n :n2 :p 2 .\n");
  EXPECT_THROW(with_repeats_written_out("repeat 1: {i%0}"), std::invalid_argument);
}

TEST(CaseFormat, ExpectedIrMustComeInOrderOnSeparateLines) {
  const std::string ir = "scan:\n  load a\n  store b\n";
  EXPECT_EQ(unmet_expectation("scan\n  store\n! call\n\n", ir), std::nullopt);
  for (const char* unmet : {"store\nload", "load\nload", "call", "scan\n! load", "\n"}) {
    EXPECT_NE(unmet_expectation(unmet, ir), std::nullopt) << unmet;
  }
}

TEST(CaseFormat, AMistypedSettingIsAnError) {
  EXPECT_THROW(read_settings("shard=3"), std::invalid_argument);
  EXPECT_THROW(read_settings("join=fast"), std::invalid_argument);
}

}  // namespace
}  // namespace asterism
