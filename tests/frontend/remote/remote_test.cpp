#include <gtest/gtest.h>

#include "frontend/remote/allowed_iris.h"
#include "frontend/remote/sent_terms.h"
#include "frontend/remote/solution_reader.h"

namespace asterism::remote {
namespace {

TEST(AllowedIris, BeginWithAPrefixThatTheyCannotLeadElsewhere) {
  const std::vector<std::tuple<std::string, std::string, bool>> cases{
      {"http://a.test", "http://a.test/sparql", true},
      {"http://a.test", "HTTP://A.test:8890/sparql", true},
      {"http://a.test/", "http://a.test", true},
      {"http://a.test:", "http://a.test:1/", true},
      {"https://", "https://b.test/x", true},
      {"*", "http://b.test/../x", true},
      {"http://a.test/open/", "http://a.test/open/x?up=/../", true},
      {"http://a.test", "https://a.test/", false},
      {"http://a.test", "http://a.test.b.test/", false},
      {"http://a.test", "http://a.test@b.test/", false},
      {"http://a.test", "http://a.test:1@b.test/", false},
      {"http://a.test", "http://a.test\\@b.test/", false},
      {"http://a.test:80", "http://a.test:8080/", false},
      {"http://a.test/open/", "http://a.test/open/../shut", false},
      {"http://a.test/open/", "http://a.test/open/%2E%2e%2fshut", false},
      {"http://a.test/open/", "http://a.test/open/..", false},
      {"*", "file:///data.ttl", false},
      {"*", "http://a.test/a b", false},
      {"", "http://a.test/", false},
  };
  for (const auto& [prefix, iri, expected] : cases)
    EXPECT_EQ(is_allowed(iri, {prefix}), expected) << prefix << " " << iri;
  EXPECT_FALSE(is_allowed("http://a.test/", {}));
}

TEST(SentTerms, CannotEndEarlyHoweverAnEndpointDecodesThem) {
  std::string query;
  append_sent_term(query, Term::tagged("\" } \\u0022\n", "en").view());
  EXPECT_EQ(query, R"("\" } \\\u00750022\n"@en)");
  for (const Term& term : {Term::iri("http://a.test/> }"), Term::iri("relative"), Term::blank("b"),
                           Term::tagged("x", "en }"), Term::literal("x", "http://a.test/ b")})
    EXPECT_FALSE(can_send(term.view())) << term.text;
}

using MakeReader = std::unique_ptr<SolutionReader> (*)(SolutionBuilder&);

std::vector<Solution> read_bytewise(MakeReader make, std::string_view text) {
  const std::vector<std::string> names{"x", "y"};
  std::vector<Solution> solutions;
  SolutionBuilder builder(names, [&](const Solution& solution) { solutions.push_back(solution); });
  const auto reader = make(builder);
  for (size_t at = 0; at < text.size(); ++at) reader->feed(text.substr(at, 1));
  reader->finish();
  return solutions;
}

TEST(SolutionReaders, TakeAResultInAnyPiecesButNoneThatIsCutShort) {
  const std::vector<std::pair<MakeReader, std::string>> results{
      {make_json_reader, R"({"results": {"distinct": false, "bindings": [
          {"x": {"type": "uri", "value": "a:b"}, "other": {"value": "1", "type": "literal"},
           "y": {"value": "\u00e9\t", "xml:lang": "EN", "type": "literal"}},
          {"y": {"type": "typed-literal", "datatype": "a:t", "value": ""}, "x": null}, {"x": {"type": "bnode", "value": "n"}}]},
          "head": {"vars": ["x", "y"], "link": [{"bindings": [{}]}]}})"},
      {make_xml_reader, R"(<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head/><results>
          <result><binding name="x"> <uri>a:b</uri> </binding>
            <binding name="y"><literal xml:lang="EN">&#xe9;&#9;</literal></binding></result>
          <result><binding name="y"><literal datatype="a:t"/></binding></result>
          <result><binding name="x"><bnode>n</bnode></binding></result></results></sparql>)"},
      {make_tsv_reader, "?y\t?x\r\n\"\\u00e9\\t\"@EN\t<a:b>\r\n\"\"^^<a:t>\t\r\n\t_:n\r\n"},
  };
  const std::vector<Solution> expected{{Term::iri("a:b"), Term::tagged("\u00e9\t", "en")},
                                       {std::nullopt, Term::literal("", "a:t")},
                                       {Term::blank("n"), std::nullopt}};
  for (const auto& [make, text] : results) {
    EXPECT_EQ(read_bytewise(make, text), expected) << text;
    EXPECT_THROW(read_bytewise(make, text + "An error occurred"), MalformedResult) << text;
    for (size_t size = 0; size < text.size(); ++size) {
      // Only the transfer's own framing can show that whole lines of TSV are missing.
      if (make == make_tsv_reader && text.substr(0, size).ends_with('\n')) continue;
      EXPECT_THROW(read_bytewise(make, text.substr(0, size)), MalformedResult) << text.substr(0, size);
    }
  }
  EXPECT_THROW(read_bytewise(make_json_reader, R"({"head": {}, "boolean": true})"), MalformedResult);
  EXPECT_THROW(read_bytewise(make_xml_reader, "<!DOCTYPE html><results/>"), MalformedResult);
}

}  // namespace
}  // namespace asterism::remote
