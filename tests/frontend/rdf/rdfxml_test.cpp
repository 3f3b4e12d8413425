#include <fmt/core.h>

#include "frontend/rdf/read_limits.h"
#include "tests/frontend/rdf/reader_fixture.h"

namespace asterism {
namespace {

using RdfXmlReader = ReaderFixture;
using testing::HasSubstr;

std::string rdf_element(const std::string& content) {
  return "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='a:'>\n" + content + "\n</rdf:RDF>";
}

std::string with_literal(const std::string& text) {
  return rdf_element("<rdf:Description rdf:about='a:s'><e:p>" + text + "</e:p></rdf:Description>");
}

TEST_F(RdfXmlReader, PropertyAttributesHaveTheLanguageInScope) {
  EXPECT_EQ(
      read("a.rdf", rdf_element("<rdf:Description rdf:about='a:s' xml:lang='FR' e:a='1'><e:b xml:lang=''>2</e:b>"
                                "<e:c rdf:resource='a:o' e:d='3'></e:c><e:c rdf:resource='a:o' xml:lang='de' e:e='4'/>"
                                "</rdf:Description><rdf:Description rdf:about='a:t' e:f='5'/>")),
      "<a:o> <a:d> \"3\"@fr\n<a:o> <a:e> \"4\"@de\n<a:s> <a:a> \"1\"@fr\n<a:s> <a:b> \"2\"\n"
      "<a:s> <a:c> <a:o>\n<a:s> <a:c> <a:o>\n<a:t> <a:f> \"5\"\n");
}

TEST_F(RdfXmlReader, LanguagesHoldAcrossBlocks) {
  const std::string text = read("a.rdf", rdf_element(repeated("<rdf:Description rdf:about='a:s' xml:lang='fr' e:a='1'/>"
                                                              "<rdf:Description rdf:about='a:t' e:a='2'/>\n",
                                                              9000)));
  EXPECT_TRUE(text == repeated("<a:s> <a:a> \"1\"@fr\n", 9000) + repeated("<a:t> <a:a> \"2\"\n", 9000));
}

TEST_F(RdfXmlReader, ALanguageStaysInItsScope) {
  EXPECT_EQ(read("a.rdf", rdf_element("<rdf:Description rdf:about='a:s'><e:p>1</e:p></rdf:Description>"
                                      "<rdf:Description rdf:about='a:t' xml:lang='fr' e:p='2'/>")),
            "<a:s> <a:p> \"1\"\n<a:t> <a:p> \"2\"@fr\n");
  EXPECT_EQ(read("a.rdf",
                 "<!DOCTYPE rdf:RDF [<!ENTITY d \"<rdf:Description rdf:about='a:s' xml:lang='fr' e:p='1'>"
                 "<e:q xml:lang=''>2</e:q></rdf:Description>\">]>" +
                     rdf_element("&d;")),
            "<a:s> <a:p> \"1\"@fr\n<a:s> <a:q> \"2\"\n");
}

TEST_F(RdfXmlReader, MarkupInAnEntityIsNotTakenForTheRoot) {
  EXPECT_EQ(read("a.rdf", "<!DOCTYPE rdf:RDF [<!ENTITY unused '<html></html>'>]>" + with_literal("1")),
            "<a:s> <a:p> \"1\"\n");
}

TEST_F(RdfXmlReader, AttributesKeepTheirWhiteSpaceAndTheirDefaults) {
  const auto text_of = [&](const std::string& content, const std::string& doctype = "") {
    return read_statements({{folder.write("a.rdf", doctype + rdf_element(content))}}).at(0)[2]->text;
  };
  const std::string marked = "\xEF\xB7\x90s";
  EXPECT_EQ(text_of("<rdf:Description e:p='  a  b&#10;c&#9;&#13;\"&lt;" + marked + " '/>"),
            "  a  b\nc\t\r\"<" + marked + " ");
  EXPECT_EQ(text_of("<rdf:Description><e:p>" + marked + "&#13;\n</e:p></rdf:Description>"), marked + "\r\n");
  EXPECT_EQ(text_of("<rdf:Description><e:p rdf:parseType='Literal'><b c=' 1  &#10;'/>2</e:p></rdf:Description>"),
            "<b c=\" 1  &#xA;\"></b>2");
  EXPECT_EQ(text_of("<rdf:Description/>", "<!DOCTYPE rdf:RDF [<!ATTLIST rdf:Description e:p CDATA 'given'>]>"),
            "given");
}

TEST_F(RdfXmlReader, LabelsAndIrisCanBeWrittenAsTurtle) {
  const std::string text =
      rdf_element("<rdf:Description rdf:nodeID='a.'><e:p rdf:resource='a:x y'/><e:q e:r='1'/></rdf:Description>");
  EXPECT_EQ(read("a.rdf", text), "_:f0da._ <a:p> <a:x%20y>\n_:f0da._ <a:q> _:f0n0\n_:f0n0 <a:r> \"1\"\n");
  EXPECT_EQ(warnings.size(), 1);
  options.strict = true;
  EXPECT_THAT(refusal("a.rdf", text).what(), HasSubstr("space"));
}

TEST_F(RdfXmlReader, TheDeclaredEncodingIsUsed) {
  EXPECT_EQ(read("a.rdf", "<?xml version='1.0' encoding='windows-1252'?>" + with_literal("\xE9\x80")),
            "<a:s> <a:p> \"é€\"\n");
  EXPECT_EQ(read("a.rdf", "<?xml version='1.0' encoding='UTF-16'?>" + with_literal("é")), "<a:s> <a:p> \"é\"\n");
  EXPECT_EQ(read("a.rdf", "<?xml version='1.0' encoding='Shift_JIS'?>" + with_literal("~\x82\xA0")),
            "<a:s> <a:p> \"~あ\"\n");
  EXPECT_THAT(refusal("a.rdf", with_literal("caf\xE9 au lait")).what(), HasSubstr("Latin-1"));
}

TEST_F(RdfXmlReader, InternalEntitiesAreExpandedAndNoOtherFileIsRead) {
  EXPECT_EQ(read("a.rdf", "<!DOCTYPE rdf:RDF [<!ENTITY x 'text'>]>" + with_literal("&x;")), "<a:s> <a:p> \"text\"\n");
  const std::string other = folder.write("other.dtd", "<!ENTITY x 'text'>");
  for (const std::string& doctype : {fmt::format("<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM '{}'>]>", other),
                                     fmt::format("<!DOCTYPE rdf:RDF [<!ENTITY % p SYSTEM '{}'> %p;]>", other),
                                     fmt::format("<!DOCTYPE rdf:RDF SYSTEM '{}'>", other)}) {
    EXPECT_THAT(refusal("a.rdf", doctype + with_literal("&x;")).what(), HasSubstr("external"));
  }
}

TEST_F(RdfXmlReader, AnUndeclaredEntityInAnAttributeIsRefused) {
  const auto document = [](const std::string& doctype, const std::string& value) {
    return "<!DOCTYPE rdf:RDF " + doctype + ">" + rdf_element("<rdf:Description rdf:about='a:s' e:p='" + value + "'/>");
  };
  for (const std::string& text :
       {document("SYSTEM 'other.dtd'", "&x;"), document("SYSTEM 'other.dtd' [<!ENTITY y '1&x;'>]", "&y;"),
        document("[<!ENTITY % p ''> %p;]", "&x;"),
        document("SYSTEM 'other.dtd' [<!ATTLIST rdf:Description e:q CDATA '&x;'>]", "1")}) {
    EXPECT_THAT(refusal("a.rdf", text).what(), HasSubstr("'x'"));
  }
  EXPECT_EQ(
      read("a.rdf", document("SYSTEM 'a?b&c;' [<!ENTITY y '&z;'><!ENTITY z '1'><?note &x;?><!NOTATION n SYSTEM '&x;'>]",
                             "&y;&lt;&#50;&y;")),
      "<a:s> <a:p> \"1<21\"\n");
}

TEST_F(RdfXmlReader, ExpansionIsBounded) {
  std::string doubling = "<!ENTITY e0 '" + repeated("x", 100) + "'>";
  for (int i = 1; i < 40; ++i) doubling += fmt::format("<!ENTITY e{} '&e{};&e{};'>", i, i - 1, i - 1);
  const std::string large = repeated("x", 50000);
  std::string many;
  for (size_t i = 0; i <= rdf_limits::xml_entities; ++i) many += fmt::format("<!ENTITY e{} 'x'>", i);
  const auto kind = [&](const std::string& declarations, const std::string& root) {
    return refusal("a.rdf", "<!DOCTYPE rdf:RDF [" + declarations + "]>" + root).kind();
  };
  EXPECT_EQ(kind(doubling, with_literal("&e39;")), ErrorKind::limit);
  EXPECT_EQ(kind("<!ENTITY e '" + large + "'>", with_literal(repeated("&e;", 20000))), ErrorKind::limit);
  EXPECT_EQ(kind("<!ATTLIST e:T e:p CDATA '" + large + "'>", rdf_element(repeated("<e:T/>", 20000))), ErrorKind::limit);
  EXPECT_EQ(kind(many, with_literal("")), ErrorKind::limit);
}

TEST_F(RdfXmlReader, NestingIsReadUpToItsLimitAndRefusedPastIt) {
  const auto nested = [](size_t depth) {
    return rdf_element("<e:T>" + repeated("<e:p rdf:parseType='Resource'>", depth - 2) + repeated("</e:p>", depth - 2) +
                       "</e:T>");
  };
  EXPECT_EQ(std::ranges::count(read("a.rdf", nested(rdf_limits::nesting)), '\n'), rdf_limits::nesting - 1);
  EXPECT_EQ(refusal("a.rdf", nested(rdf_limits::nesting + 1)).kind(), ErrorKind::limit);
}

TEST_F(RdfXmlReader, CdataMayBeLongAndATagMayNot) {
  const std::string text = repeated(repeated("é]]<\n", 100) + "x", 20000);
  const TermRows rows = read_statements({{folder.write("a.rdf", with_literal("<![CDATA[" + text + "]]>"))}});
  EXPECT_TRUE(rows.at(0)[2]->text == text);
  EXPECT_EQ(refusal("a.rdf", rdf_element("<e:T e:p='" + std::string(9 << 20, 'x') + "'/>")).kind(), ErrorKind::limit);
  EXPECT_EQ(refusal("a.rdf", rdf_element("<e:T e:p='" + std::string(3 << 20, '"') + "'/>")).kind(), ErrorKind::limit);
}

TEST_F(RdfXmlReader, WhatRaptorWouldLeaveOutIsAnError) {
  EXPECT_THAT(refusal("a.rdf", rdf_element("<e:T rdf:aboutEach='a:s'/>")).what(), HasSubstr("aboutEach"));
  EXPECT_THAT(refusal("a.rdf", rdf_element("<e:T><e:p><e:A/><e:B/></e:p></e:T>")).what(), HasSubstr("multiple"));
  for (const char* stray :
       {"<e:T>x</e:T>", "<e:T><e:p rdf:resource='a:o'>x</e:p></e:T>", "<e:T><e:p>x<e:A/></e:p></e:T>",
        "<e:T><e:p><e:A/>x</e:p></e:T>", "<e:T><e:p e:q='1'><e:A/></e:p></e:T>",
        "<e:T><e:p rdf:datatype='a:t'><e:A/></e:p></e:T>", "<e:T><e:p rdf:datatype='a:t' rdf:resource='a:o'/></e:T>"}) {
    EXPECT_THAT(refusal("a.rdf", rdf_element(stray)).what(), HasSubstr("stands where"));
  }
  EXPECT_THAT(refusal("a.rdf", rdf_element("<e:T><bare/></e:T>")).what(), HasSubstr("'bare'"));
}

TEST_F(RdfXmlReader, ReferencesResolveAsInTurtle) {
  const auto subject = [&](const std::string& base, const std::string& attributes) {
    const std::string text = rdf_element("<e:T xml:base='" + base + "'><e:p><e:T " + attributes + "/></e:p></e:T>");
    const TermRows rows = read_statements({{folder.write("a.rdf", text)}});
    return std::ranges::find(rows, "a:p", [](const TermRow& row) { return row[1]->text; })->at(2)->text;
  };
  EXPECT_EQ(subject("http://h", "rdf:about='#a'"), "http://h#a");
  EXPECT_EQ(subject("http://h", "rdf:ID='a'"), "http://h#a");
  EXPECT_EQ(subject("http://h/p?q#f", "rdf:ID='a'"), "http://h/p?q#a");
  EXPECT_EQ(subject("http://h/p?q", "xml:base='' rdf:about=''"), "http://h/p?q");
  EXPECT_EQ(subject("http://h/p/", "xml:base='q/r' rdf:about='../s'"), "http://h/p/s");
  EXPECT_EQ(subject("tag:a,2020:b/c", "rdf:about='x'"), "tag:a,2020:b/x");
}

TEST_F(RdfXmlReader, XmlLiteralsAreCanonicalAndWhole) {
  for (const auto& [given, canonical] : std::vector<std::pair<std::string, std::string>>{
           {"<a:x xmlns:a='n:' xmlns:u='u:'><b:y xmlns:b='n:'/></a:x><e:z/>",
            R"(<a:x xmlns:a="n:"><b:y xmlns:b="n:"></b:y></a:x><e:z xmlns:e="a:"></e:z>)"},
           {"<a xmlns='n:'><b xmlns='m:'><c xmlns='n:'/><d xmlns=''/></b><e/></a>",
            R"(<a xmlns="n:"><b xmlns="m:"><c xmlns="n:"></c><d xmlns=""></d></b><e></e></a>)"},
           {R"(<p xml:space='preserve' z='"&gt;' xml:lang='en-GB' b=''/>)",
            R"(<p b="" z="&quot;>" xml:lang="en-GB" xml:space="preserve"></p>)"},
           {"a\n<?php 1 ?><!--<\n-->\"&amp;&#13;<![CDATA[<>]]>", "a\n<?php 1 ?><!--<\n-->\"&amp;&#xD;&lt;&gt;"}}) {
    const std::string text =
        rdf_element("<rdf:Description><e:p rdf:parseType='Literal'>" + given + "</e:p></rdf:Description>");
    EXPECT_EQ(read_statements({{folder.write("a.rdf", text)}}).at(0)[2]->text, canonical);
  }
}

TEST_F(RdfXmlReader, ANamespaceMustBeAbsolute) {
  EXPECT_THAT(refusal("a.rdf", rdf_element("<r:T xmlns:r='relative/'/>")).what(), HasSubstr("scheme"));
}

TEST_F(RdfXmlReader, ErrorsQuoteTheirLine) {
  const std::string lines = repeated("<rdf:Description rdf:about='a:s' e:p='" + repeated("x", 100) + "'/>\r\n", 5000);
  const Error malformed = refusal("a.rdf", rdf_element(lines + "<e:T></e:U>"));
  EXPECT_EQ(place_of(malformed), "5002:8");
  EXPECT_EQ(malformed.location()->line_text, "<e:T></e:U>");
  const Error invalid = refusal("a.rdf", rdf_element(lines + "  <e:T rdf:ID='1'/>"));
  EXPECT_EQ(place_of(invalid), "5002:3");
  EXPECT_THAT(invalid.what(), HasSubstr("rdf:ID"));
}

}  // namespace
}  // namespace asterism
