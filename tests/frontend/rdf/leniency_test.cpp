#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using testing::HasSubstr;

class RdfLeniency : public ReaderFixture {
 protected:
  static std::string rdfxml(const std::string& nodes) {
    return "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='a:'>\n" + nodes + "</rdf:RDF>";
  }

  /// The file gives those statements with one warning, and is an error when reading is strict.
  void expect_tolerated(const std::string& name, const std::string& content, const std::string& statements,
                        const std::string& cause) {
    SCOPED_TRACE(content);
    warnings.clear();
    options.strict = false;
    EXPECT_EQ(read(name, content), statements);
    ASSERT_EQ(warnings.size(), 1);
    EXPECT_THAT(warnings[0].what(), HasSubstr(cause));
    options.strict = true;
    const Error error = refusal(name, content);
    EXPECT_THAT(error.what(), HasSubstr(cause));
    EXPECT_EQ(place_of(error), place_of(warnings[0]));
  }

  const std::string lang_string = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
};

TEST_F(RdfLeniency, RdfXmlKeepsTheLanguageOfALangString) {
  options.strict = true;
  const std::string type = " rdf:datatype='" + lang_string + "'";
  EXPECT_EQ(read("a.rdf", rdfxml("<rdf:Description rdf:about='a:s' xml:lang='de'><p" + type + " xml:lang='EN'>x</p><q" +
                                 type + ">y</q><r" + type + "/><s rdf:datatype='a:t'>z</s></rdf:Description>")),
            "<a:s> <a:p> \"x\"@en\n<a:s> <a:q> \"y\"@de\n<a:s> <a:r> \"\"@de\n<a:s> <a:s> \"z\"^^<a:t>\n");
}

TEST_F(RdfLeniency, NoReaderGivesALangStringWithoutALanguage) {
  const std::string plain = "<a:s> <a:p> \"x\"\n";
  for (const char* name : {"a.nt", "a.nq", "a.ttl", "a.trig"}) {
    expect_tolerated(name, "<a:s> <a:p> \"x\"^^<" + lang_string + "> .\n", plain, "needs a language");
  }
  expect_tolerated("a.ttl", "@prefix t: <" + lang_string + "> . <a:s> <a:p> 'x'^^t: .", plain, "needs a language");
  expect_tolerated(
      "a.rdf", rdfxml("<rdf:Description rdf:about='a:s'><p rdf:datatype='" + lang_string + "'>x</p></rdf:Description>"),
      plain, "needs a language");
  expect_tolerated("a.jsonld", R"({"@id": "a:s", "a:p": {"@value": "x", "@type": ")" + lang_string + "\"}}", plain,
                   "needs a language");
}

TEST_F(RdfLeniency, ABlankAroundAnIriInRdfXmlIsReported) {
  for (const char* node : {"<rdf:Description rdf:about='a:s '><p rdf:resource='a:o'/>",
                           "<rdf:Description rdf:about='a:s'><p rdf:resource='\ta:o'/>",
                           "<rdf:Description rdf:about='a:s'><p xmlns='a: ' rdf:resource='a:o'/>",
                           "<rdf:Description xml:base=' a:s' rdf:about=''><p rdf:resource='a:o'/>"}) {
    expect_tolerated("a.rdf", rdfxml(node + std::string("</rdf:Description>")), "<a:s> <a:p> <a:o>\n",
                     "end with a blank");
    EXPECT_EQ(warnings.at(0).location()->line, 2);
  }
}

TEST_F(RdfLeniency, JsonLdReportsTheDataThatItDrops) {
  const auto node = [](const std::string& members) { return R"({"@id": "a:s", "a:p": "x", )" + members + "}"; };
  const std::string kept = "<a:s> <a:p> \"x\"\n";
  expect_tolerated("a.jsonld", node(R"("name": 1)"), kept, "the key 'name'");
  expect_tolerated("a.jsonld", node(R"("@typo": 1)"), kept, "the key '@typo'");
  expect_tolerated("a.jsonld", node(R"("a:q": {"@id": "a:b c"})"), kept, "'a:b c' is not a well-formed");
  expect_tolerated("a.jsonld", node(R"("@context": {"@base": null}, "@type": "T")"), kept, "'T' is not a well-formed");
  expect_tolerated("a.jsonld", node(R"("a:q": {"@value": "y", "@language": "en_US"})"), kept,
                   "'en_US' is not a language");
  expect_tolerated("a.jsonld", node(R"("_:q": 1)"), kept, "cannot be a predicate");
  expect_tolerated("a.jsonld", node(R"("@graph": ["free"])"), kept, "belongs to no property");
  expect_tolerated("a.jsonld", node(R"("@context": {"@direction": "rtl"})"), kept, "@direction");
  EXPECT_EQ(read("a.jsonld", node(R"("@context": {"meant": null}, "meant": 1, "empty": null, "@index": "i")")), kept);
}

TEST_F(RdfLeniency, AStrayBracketInADoctypeIsReportedAtItsLine) {
  for (const char* subset : {"[\n<<!ENTITY a 'b'>\n]", "[\n<!ENTITY a 'b'> <\n]", "[\n<!ENTITY a <a:b>>\n]", "\n< [ ]",
                             "[\n<ENTITY a 'b'>]"}) {
    const Error error =
        refusal("a.rdf", "<?xml version='1.0'?>\n<!DOCTYPE rdf:RDF " + std::string(subset) + ">\n" + rdfxml(""));
    EXPECT_THAT(error.what(), HasSubstr("invalid XML")) << subset;
    EXPECT_EQ(error.location()->line, 3) << subset;
  }
  EXPECT_THAT(refusal("a.rdf", "<!DOCTYPE a [<!-- it's --><!ENTITY b '<c>]'>]><a/>").what(), HasSubstr("no namespace"));
}

TEST_F(RdfLeniency, TheSyntaxesOfOwlAreRefusedByName) {
  for (const char* name : {"a.owl", "a.ttl", "a.rdf", "a"}) {
    EXPECT_THAT(refusal(name, "Prefix: : <a:>\nOntology: <a:o>\nClass: A\n").what(), HasSubstr("Manchester"));
    EXPECT_THAT(refusal(name, "# note\r\n\r\nOntology: <a:o>\n").what(), HasSubstr("Manchester"));
    EXPECT_THAT(refusal(name, "# note\nPrefix (:=<a:>)\nOntology()\n").what(), HasSubstr("functional syntax"));
    EXPECT_THAT(refusal(name, "<Ontology xmlns='http://www.w3.org/2002/07/owl#'/>").what(), HasSubstr("OWL/XML"));
  }
  EXPECT_EQ(read("a.ttl", "Prefix : <a:>\n:s :p :o ."), "<a:s> <a:p> <a:o>\n");
}

TEST_F(RdfLeniency, RdfStarIsRefusedByName) {
  for (const char* name : {"a.nt", "a.nq", "a.ttl", "a.trig", "a"}) {
    for (const char* text : {"<< <a:s> <a:p> <a:o> >> <a:q> 1 .", "<a:s> <a:p> <<( <a:s> <a:p> \"o\" )>> .",
                             "<<<a:s> <a:p> <a:o>>> <a:q> <a:r> ."}) {
      EXPECT_THAT(refusal(name, text).what(), HasSubstr("RDF-star")) << name << text;
    }
  }
  EXPECT_THAT(refusal("a.ttl", "PREFIX : <a:> <<\n:s :p :o\n>> :q 1 .").what(), HasSubstr("RDF-star"));
  EXPECT_THAT(refusal("a.ttl", "<a:s> <a:p> <a:o> {| <a:q> 1 |} .").what(), HasSubstr("RDF-star"));
  EXPECT_THAT(refusal("a.jsonld", R"({"@id": {"@id": "a:s", "a:p": 1}, "a:q": 2})").what(), HasSubstr("RDF-star"));
  EXPECT_THAT(refusal("a.jsonld", R"({"a:p": {"@id": "a:o", "@annotation": {"a:q": 2}}})").what(),
              HasSubstr("RDF-star"));
}

}  // namespace
}  // namespace asterism
