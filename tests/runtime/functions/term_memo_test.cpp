#include "runtime/functions/term_memo.h"

#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

/// Does what generated code does for STR of so many integers, round after round. Returns how often it computes.
size_t computations(FunctionRig& rig, TermMemo& memo, int64_t terms, int rounds) {
  CallSite site(Function::str, rig.terms, rig.environment, rig.budget);
  size_t computed = 0;
  for (int64_t row = 0; row < terms * rounds; ++row) {
    const Operand term{OperandKind::value, rig.terms.of_integer(row % terms)};
    MemoSlots::Entry& entry = memo.entries[term.bits * MemoSlots::multiplier >> memo.shift];
    Operand result = entry.result;
    if (entry.key != term.bits) {
      ++computed;
      result = site.call({&term, 1});
      memo.remember(term.bits, result);
    }
    EXPECT_EQ(rig.show(result), std::to_string(row % terms));
  }
  return computed;
}

TEST(TermMemo, GrowsUntilRepeatedTermsAreFound) {
  FunctionRig rig;
  TermMemo memo(rig.terms, rig.budget);
  EXPECT_LT(computations(rig, memo, 2000, 30), 4 * 2000);
}

TEST(TermMemo, StaysSmallForTermsThatNeverRepeat) {
  FunctionRig rig;
  TermMemo memo(rig.terms, rig.budget);
  const uint64_t shift = memo.shift;
  EXPECT_EQ(computations(rig, memo, 20000, 1), 20000);
  EXPECT_EQ(memo.shift, shift);
}

TEST(TermMemo, DoesWithoutMemoryThatIsScarce) {
  FunctionRig rig;
  MemoryBudget scarce(1000);
  TermMemo memo(rig.terms, scarce);
  EXPECT_EQ(computations(rig, memo, 500, 4), 2000);
  EXPECT_EQ(scarce.peak(), 0);
}

}  // namespace
}  // namespace asterism::value_tests
