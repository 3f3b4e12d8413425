#include <set>

#include <gmock/gmock.h>

#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(TermFunctions, TakeTermsApart) {
  expect_results(Function::is_iri, {{{"<a:a>"}, yes}, {{"a:a"}, no}});
  expect_results(Function::is_blank, {{{"_:a"}, yes}});
  expect_results(Function::is_literal, {{{"a^custom"}, yes}, {{"_:a"}, no}});
  expect_results(Function::is_numeric, {{{"1^byte"}, yes}, {{"1200^byte"}, no}});
  expect_results(Function::str, {{{"<a:a>"}, "a:a"},
                                 {{"01^integer"}, "01"},
                                 {{"1^integer"}, "1"},
                                 {{"1.5E0^double"}, "1.5E0"},
                                 {{"a@en"}, "a"},
                                 {{"_:a"}, error}});
  expect_results(Function::lang, {{{"a@en-gb"}, "en-gb"}, {{"1^integer"}, ""}, {{"<a:a>"}, error}});
  expect_results(Function::datatype, {{{"a"}, "<http://www.w3.org/2001/XMLSchema#string>"},
                                      {{"1^int"}, "<http://www.w3.org/2001/XMLSchema#int>"},
                                      {{"a@en"}, "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"},
                                      {{"_:a"}, error}});
  expect_results(Function::unknown, {{{"a"}, error}});
}

TEST(TermFunctions, MakeOnlyWellFormedTerms) {
  expect_results(Function::iri,
                 {{{"../c"}, "<http://example.org/c>"}, {{"<a:a>"}, "<a:a>"}, {{"a b"}, error}, {{"a@en"}, error}});
  expect_results(Function::strdt, {{{"a", "<http://www.w3.org/2001/XMLSchema#string>"}, "a"},
                                   {{"05", "<http://www.w3.org/2001/XMLSchema#integer>"}, "05^integer"},
                                   {{"a", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"}, error},
                                   {{"a@en", "<a:a>"}, error}});
  expect_results(Function::strlang,
                 {{{"a", "en-US"}, "a@en-us"}, {{"a", ""}, error}, {{"a", "en-"}, error}, {{"a@en", "en"}, error}});
}

TEST(TermFunctions, TakeTimesApartInTheirOwnZone) {
  expect_results(Function::now, {{{}, "2023-11-14T22:13:20.25Z^dateTime"}});
  expect_results(
      Function::year,
      {{{"1999-12-31T24:00:00^dateTime"}, "2000^integer"}, {{"-0044-03-15^date"}, "-44^integer"}, {{"2000"}, error}});
  expect_results(Function::month, {{{"2010-12-21T15:38:02-08:00^dateTime"}, "12^integer"}});
  expect_results(Function::day, {{{"2010-12-21T23:38:02-08:00^dateTime"}, "21^integer"}});
  expect_results(Function::hours,
                 {{{"2010-12-21T15:38:02-08:00^dateTime"}, "15^integer"}, {{"2010-12-21^date"}, error}});
  expect_results(Function::minutes, {{{"2010-12-21T15:38:02^dateTime"}, "38^integer"}});
  expect_results(Function::seconds, {{{"2010-12-21T15:38:02.050^dateTime"}, "2.05^decimal"}});
  expect_results(Function::timezone, {{{"2010-12-21T15:38:02-08:30^dateTime"}, "-PT8H30M^dayTimeDuration"},
                                      {{"2010-12-21T15:38:02Z^dateTime"}, "PT0S^dayTimeDuration"},
                                      {{"2010-12-21T15:38:02^dateTime"}, error}});
  expect_results(
      Function::tz,
      {{{"2010-12-21T15:38:02-08:00^dateTime"}, "-08:00"}, {{"2010-12-21Z^date"}, "Z"}, {{"2010-12-21^date"}, ""}});
}

TEST(TermFunctions, FreshTermsDifferAmongCallsAndSites) {
  FunctionRig rig;
  for (const auto& [function, form] :
       {std::pair(Function::bnode, "_:[a-z0-9]+"), std::pair(Function::uuid, "<urn:uuid:[0-9a-f-]{36}>"),
        std::pair(Function::struuid, "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}"),
        std::pair(Function::rand, "[1-9][.][0-9]+E-[0-9]+.double")}) {
    std::set<std::string> seen;
    for (int i = 0; i < 20; ++i) {
      seen.insert(rig.show(rig.call(function, {})));
      seen.insert(rig.show(rig.sites.back().call({})));
    }
    EXPECT_EQ(seen.size(), 40);
    EXPECT_THAT(seen, testing::Each(testing::MatchesRegex(form)));
  }
}

TEST(TermFunctions, ANamedBlankNodeIsTheSameOnlyWithinItsSolution) {
  FunctionRig rig;
  const auto node = [&](const std::string& name, const std::string& solution) {
    return rig.show(rig.call(Function::bnode, {rig.value(name), rig.value(solution)}));
  };
  EXPECT_EQ(node("a b", "_:1"), node("a b", "_:1"));
  EXPECT_NE(node("a b", "_:1"), node("a c", "_:1"));
  EXPECT_NE(node("a b", "_:1"), node("a b", "_:2"));
  EXPECT_THAT(node("a b", "_:1"), testing::MatchesRegex("_:[a-z0-9]+"));
  EXPECT_EQ(node("a@en", "_:1"), error);
}

}  // namespace
}  // namespace asterism::value_tests
