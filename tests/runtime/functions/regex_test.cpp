#include <array>
#include <random>

#include <gmock/gmock.h>

#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(Regex, FollowsXPathWhereRe2Differs) {
  expect_results(Function::regex, {{{"a\rc", "a.c"}, no},
                                   {{"a\nc", "a.c", "s"}, yes},
                                   {{"a\nb\nc", "^b$"}, no},
                                   {{"a\nb\nc", "^b$", "m"}, yes},
                                   {{"٣", R"(^\d$)"}, yes},
                                   {{"3", R"(^\d$)"}, yes},
                                   {{"é+", R"(^\w+$)"}, yes},
                                   {{"_", R"(\w)"}, no},
                                   {{"é", R"(\W)"}, no},
                                   {{"a b", R"(^\S\s\S$)"}, yes},
                                   {{"a:b-1", R"(^\i\c*$)"}, yes},
                                   {{"1", R"(\i)"}, no},
                                   {{"e", "[a-z-[aeiou]]"}, no},
                                   {{"e", "[a-z-[aeiou-[e]]]"}, yes},
                                   {{"λ", R"(\p{IsGreek})"}, yes},
                                   {{"a", R"(\p{IsGreek})"}, no},
                                   {{"a", R"(\P{Lu})"}, yes},
                                   {{"-", R"(^[\w-.]$)"}, yes},
                                   {{"-", "[a-]"}, yes},
                                   {{"a\nc", "a[^b]c"}, yes},
                                   {{"abbc", "^(?:ab{1,02}?)c$"}, yes},
                                   {{"abc@en", "b"}, yes},
                                   {{"", ""}, yes}});
}

TEST(Regex, HasXPathsFlags) {
  expect_results(Function::regex, {{{"ÉCOLE", "école", "i"}, yes},
                                   {{"q", "[A-Z]", "i"}, yes},
                                   {{"q", "[^Q]", "i"}, no},
                                   {{"a", R"(\p{Lu})", "i"}, no},
                                   {{"ac", " a\nc ", "x"}, yes},
                                   {{"a c", "a[ ]c", "x"}, yes},
                                   {{"a?+*.{}()[]c", "a?+*.{}()[]C", "iq"}, yes},
                                   {{"abc", "a.c", "q"}, no},
                                   {{"a", "a", "g"}, error}});
}

TEST(Regex, OnlyTheInlineXOfPerlHasComments) {
  expect_results(Function::regex, {{{"a#b", "^a # b$", "x"}, yes},
                                   {{"a", "a # b", "x"}, no},
                                   {{"a b", R"(a\ sb)", "x"}, yes},
                                   {{"ab", "(?x) ^a # one ( [\n b$ # two"}, yes},
                                   {{"ac", "(?x) a # one\n b"}, no},
                                   {{"aa", "(?x) ^a # one\n +$"}, yes},
                                   {{"a# #", R"((?x) ^a \# \  [#]$)"}, yes},
                                   {{"a#b", "^(?x: a # one\n)#b$"}, yes},
                                   {{"a", "(?x)a(?-x)#"}, no},
                                   {{"a", "(?x)(a # )"}, error}});
}

TEST(Regex, AWrongPatternIsAnExpressionError) {
  expect_results(Function::regex, {{{"a", "("}, error},
                                   {{"a", ")("}, error},
                                   {{"a", "*a"}, error},
                                   {{"a", "a**"}, error},
                                   {{"a", "a{2,1}"}, error},
                                   {{"a", "a{,1}"}, error},
                                   {{"a", "[]"}, error},
                                   {{"a", "[b-a]"}, error},
                                   {{"a", "[a"}, error},
                                   {{"a", "[a-[b]"}, error},
                                   {{"a", R"(\p{Xx})"}, error},
                                   {{"a", R"(\p{L)"}, error},
                                   {{"a", R"(a\)"}, error},
                                   {{"a", R"(\y)"}, error},
                                   {{"a", "a@en"}, error},
                                   {{"<a:a>", "a"}, error}});
}

TEST(Regex, ReplaceFillsInGroups) {
  expect_results(Function::replace, {{{"banana@en", "ana", "*"}, "b*na@en"},
                                     {{"abcd", "(ab)|(a)", "[1=$1][2=$2]"}, "[1=ab][2=]cd"},
                                     {{"日本a", "[^a-z]", "-"}, "--a"},
                                     {{"aAb", "a", "$0$0", "i"}, "aaAAb"},
                                     {{"aaa", "^(a)", "b"}, "baa"},
                                     {{"ab", "(a)", R"($10$5\$\\)"}, R"(a0$\b)"},
                                     {{"a.b", ".", "$", "q"}, "a$b"},
                                     {{"aaa", "a+?", "b"}, "bbb"},
                                     {{"a", "a*", "b"}, error},
                                     {{"a", "a", "$"}, error},
                                     {{"a", "a", R"(\n)"}, error}});
}

TEST(Regex, TakesTheEscapesOfPerlAndJava) {
  expect_results(Function::regex, {{{"a/b:#_ c", R"(^a\/b\:\#\_\ c$)"}, yes},
                                   {{"é😀😀A", R"(^\u00e9\uD83D\uDE00[\x{1F600}]\x41$)"}, yes},
                                   {{"a c", R"(a\u0020c)", "x"}, yes},
                                   {{"a.c", R"(\A\Qa.\Ec\z)"}, yes},
                                   {{"abc", R"(\Qa.)"}, no},
                                   {{"a\n", R"(a\Z)"}, yes},
                                   {{"a", R"(\u00g1)"}, error},
                                   {{"a", R"([\b])"}, error},
                                   {{"a", R"((a)\2)"}, error},
                                   {{"a", R"((a\1))"}, error},
                                   {{"a", "(?z)a"}, error},
                                   {{"a", "a(?i)*"}, error}});
}

TEST(Regex, TakesAssertionsReferencesAndInlineFlags) {
  expect_results(Function::regex, {{{"Pine cone", R"(\bpine\b)", "i"}, yes},
                                   {{"épine", R"(\bpine)"}, no},
                                   {{"a_pine", R"(\bpine)"}, no},
                                   {{"a <b>pine</b>", R"(\bpine\b)"}, yes},
                                   {{"aB", "a(?i)b"}, yes},
                                   {{"AB", "a(?i)b"}, no},
                                   {{"aB", "((?i)a)b"}, no},
                                   {{"Ab", "(?i:a)(?-i)b"}, yes},
                                   {{"ab", "(?<!a)b"}, no},
                                   {{"éÉ", R"((?<e>.)\k<e>)", "i"}, yes},
                                   {{"b", R"(^(a)?\1b$)"}, yes},
                                   {{"aa", "a++a"}, no},
                                   {{std::string(1001, 'a'), "^a{1001}$"}, yes},
                                   {{std::string(9999, 'a'), "^(a{100}){100}"}, no}});
  expect_results(Function::replace, {{{"é b", R"(\b)", "|"}, "|é| |b|"},
                                     {{"aBcD", "(?<=[a-z])(?=[A-Z])", " "}, "a Bc D"},
                                     {{"aabb", R"((.)\1)", "$1"}, "ab"}});
}

TEST(Regex, AListOfWholeWordsFitsForAnyText) {
  std::string pattern = R"((?<=\bé)\W\w)";
  for (int i = 0; i < 300; ++i) pattern += R"(|\bw)" + std::to_string(i) + R"(\b)";
  expect_results(Function::regex, {{{"é, w299", pattern}, yes}, {{"éw299", pattern}, no}, {{"é,ö", pattern}, yes}});
}

TEST(Regex, KeepsBothCasesWhereAlternativesMerge) {
  for (const char* pattern : {"a|[aA]", "a|(?:a|A)", "a|(?i:a)", "xa|x[Aa]", "[a-c]|(?:(?:A|a))", "^(a|[aA]|n)"})
    expect_results(Function::regex, {{{pattern[0] == 'x' ? "xA" : "A", pattern}, yes}});
}

TEST(Regex, WhatIsNotSupportedIsRefusedByName) {
  FunctionRig rig;
  const std::vector<std::pair<std::string, std::string>> cases{{"(?<=a+)b", "look-behind of varying length"},
                                                               {"a{65536}", "repetition count"},
                                                               {std::string(100'000, '('), "nests"},
                                                               {std::string(300'000, '.'), "longer than"}};
  for (const auto& each : cases) {
    const auto match = [&] { rig.call(Function::regex, {rig.value("a"), rig.value(each.first)}); };
    EXPECT_THAT(match, testing::ThrowsMessage<Error>(testing::HasSubstr(each.second)));
  }
}

TEST(Regex, TheLibrariesAcceptEveryTranslation) {
  FunctionRig rig;
  CallSite site(Function::replace, rig.terms, rig.environment, rig.budget);
  const std::vector<std::string> parts{"a", "é",   "(", ")",   "(?:", "[",   "]", "^",     "$",   "-",   "|",    "*",
                                       "+", "{2}", ".", "\\d", "\\S", "\\.", " ", "[a-c]", "\\b", "(?=", "(?i)", "\\1"};
  std::mt19937 random(3);
  int valid = 0;
  for (int i = 0; i < 5000; ++i) {
    std::string pattern;
    for (size_t length = 1 + random() % 6; length > 0; --length) pattern += parts[random() % parts.size()];
    const Operand source{OperandKind::value, rig.terms.intern({TermKind::literal, pattern})};
    const std::array arguments{rig.value("aé1 a\n"), source, rig.value("$0"), rig.value(i % 2 == 0 ? "" : "imx")};
    const std::string result = rig.show(site.call(arguments));
    ASSERT_THAT(result, testing::AnyOf(error, "aé1 a\n")) << pattern;
    valid += result != error;
  }
  EXPECT_GT(valid, 500);
}

}  // namespace
}  // namespace asterism::value_tests
