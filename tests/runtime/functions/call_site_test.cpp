#include "runtime/functions/call_site.h"

#include <array>

#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(CallSite, RememberedResultsBelongToTheirArguments) {
  std::vector<std::string> stored;
  stored.reserve(1500);
  for (int i = 0; i < 1500; ++i) stored.push_back("<" + std::to_string(i) + ">");
  FunctionRig rig(stored);
  CallSite text(Function::str, rig.terms, rig.environment, rig.budget);
  CallSite match(Function::regex, rig.terms, rig.environment, rig.budget);
  for (int i = 0; i < 20'000; ++i) {
    const int number = i % 2 == 0 ? i % 50 : i % 1500;
    const int digit = i / 100 % 3;
    const Operand iri = rig.value(stored[number]);
    const Operand pattern = rig.value(std::to_string(digit) + "$");
    ASSERT_EQ(rig.show(match.call(std::array{text.call({&iri, 1}), pattern})), number % 10 == digit ? yes : no);
    ASSERT_EQ(rig.show(match.call(std::array{iri, pattern})), error);
  }
}

TEST(CallSite, ATemporaryOutlastsItsArgumentsAndIsReadAgain) {
  FunctionRig rig;
  CallSite inner(Function::ucase, rig.terms, rig.environment, rig.budget);
  CallSite outer(Function::concat, rig.terms, rig.environment, rig.budget);
  const Operand first = outer.call(std::array{inner.call(std::array{rig.value("a@en")})});
  const Operand changed = inner.call(std::array{rig.value("b@fr")});
  EXPECT_EQ(rig.show(first), "A@en");
  EXPECT_EQ(rig.show(outer.call({&changed, 1})), "B@fr");
}

TEST(CallSite, ALargeResultMeetsTheMemoryLimit) {
  FunctionRig rig({}, 1 << 20);
  const Operand text = rig.value(std::string(10'000, 'a'));
  EXPECT_THROW(rig.call(Function::replace, {text, rig.value("a"), text}), Error);
}

TEST(CallSite, ReplaceHeedsTheStopSignal) {
  FunctionRig rig;
  StopSignal stop;
  stop.raise();
  CallSite site(Function::replace, rig.terms, rig.environment, rig.budget, &stop);
  EXPECT_THROW(site.call(std::array{rig.value("aa"), rig.value("a"), rig.value("b")}), Error);
}

}  // namespace
}  // namespace asterism::value_tests
