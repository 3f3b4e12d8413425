#include "frontend/sparql/query_limits.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/frontend/sparql/parsing.h"

namespace asterism::parsing {
namespace {

/// A `#` in the piece becomes the number of its copy.
std::string repeated(std::string_view piece, size_t count) {
  std::string text;
  const size_t mark = piece.find('#');
  for (size_t i = 0; i < count; ++i) {
    text += piece.substr(0, mark);
    if (mark != std::string_view::npos) text.append(std::to_string(i)).append(piece.substr(mark + 1));
  }
  return text;
}

void expect_limit(const std::string& text, const char* cause) {
  const Error error = error_of(text);
  EXPECT_EQ(error.kind(), ErrorKind::limit) << text.substr(0, 60);
  EXPECT_THAT(error.what(), testing::HasSubstr(cause)) << text.substr(0, 60);
}

TEST(SparqlLimits, WideQueriesStayShallow) {
  const auto form_of = [](const std::string& body) { return parse("SELECT * {" + body + "}").select.input->form; };
  EXPECT_EQ(std::get<algebra::Basic>(form_of(repeated("?v# :p ?x .", 10'000))).triples.size(), 10'000);
  EXPECT_EQ(std::get<algebra::Union>(form_of(repeated("{ ?x :p # } UNION", 4'999) + "{}")).parts.size(), 5'000);
  EXPECT_EQ(std::get<algebra::Join>(form_of(repeated("{ ?x :p # }", 5'000))).parts.size(), 5'000);
  EXPECT_EQ(std::get<algebra::Values>(form_of("VALUES (?x ?y) {" + repeated("(:a# 1)", 100'000) + "}")).rows.size(),
            100'000);
  for (const std::string& filters :
       {repeated("FILTER(?x != #)", 5'000), "FILTER(" + repeated("?x = # ||", 4'999) + "?y)"}) {
    const algebra::Expression condition = std::get<algebra::Filter>(form_of(filters)).condition;
    EXPECT_EQ(std::get<algebra::Call>(condition.form).arguments.size(), 5'000);
  }
}

TEST(SparqlLimits, EveryKindOfBracketCountsAsNesting) {
  struct Shape {
    const char *before, *open, *middle, *close, *after;
  };
  for (const Shape& shape : std::vector<Shape>{{"", "{", "", "}", ""},
                                               {"", "OPTIONAL {", "", "}", ""},
                                               {"", "SELECT * {", "?a :p ?b", "}", ""},
                                               {"", "FILTER EXISTS {", "", "}", ""},
                                               {"FILTER", "(", "1", ")", ""},
                                               {"FILTER ", "STR(", "1", ")", ""},
                                               {"?a ", "(", ":p", ")*", " ?b"},
                                               {"?a :p ", "[ :p ", "1", "]", ""},
                                               {"?a :p ", "(", "1", ")", ""}}) {
    const auto nested = [&](size_t levels) {
      return fmt::format("ASK {{{}{}{}{}{}}}", shape.before, repeated(shape.open, levels), shape.middle,
                         repeated(shape.close, levels), shape.after);
    };
    EXPECT_EQ(message_of(nested(query_limits::nesting - 1)), "accepted") << shape.open;
    expect_limit(nested(query_limits::nesting), "nested");
  }
}

TEST(SparqlLimits, ChainsCountAsDepth) {
  const auto chains = [](size_t length) {
    return std::vector<std::string>{"ASK { {SELECT * {}} " + repeated("OPTIONAL { ?a :p ?v# }", length) + "}",
                                    "ASK {" + repeated("MINUS { ?a :p # }", length) + "}",
                                    "ASK {" + repeated("BIND(1 AS ?v#)", length) + "}",
                                    "SELECT " + repeated("(1 AS ?v#)", length) + "{}",
                                    "ASK {} GROUP BY " + repeated("STR(#)", length),
                                    "ASK { FILTER(?a" + repeated(" + #", length) + ") }",
                                    "ASK {} ORDER BY SUM(?a" + repeated(" * #", length) + ")"};
  };
  for (const std::string& text : chains(query_limits::depth - 5))
    EXPECT_THAT(algebra_of(text), testing::HasSubstr("994"));
  for (const std::string& text : chains(query_limits::depth)) expect_limit(text, "levels");
}

TEST(SparqlLimits, DepthAddsUpAcrossPatternsExpressionsAndPaths) {
  const std::string optionals = repeated("OPTIONAL {}", 600);
  expect_limit("ASK {} ORDER BY (EXISTS {" + optionals + "}" + repeated("+1", 600) + ")", "levels");
  expect_limit("ASK { ?a " + repeated("^(", 250) + ":p" + repeated(")*", 250) + " ?b " + optionals + "}", "levels");
}

TEST(SparqlLimits, PatternsAndVariablesAreCounted) {
  expect_limit("ASK {" + repeated("?a :p # .", query_limits::triple_patterns + 1) + "}", "triple patterns");
  expect_limit("ASK { ?a :p" + repeated("/:p", 100) + " 0" + repeated(", #", 100) + "}", "triple patterns");
  expect_limit("ASK {" + repeated("{}", query_limits::groups) + "}", "groups");
  expect_limit("SELECT" + repeated(" ?v#", query_limits::variables + 1) + "{}", "variables");
}

TEST(SparqlLimits, NestedRepetitionsMultiply) {
  EXPECT_EQ(message_of("ASK { ?a (:p{1000}){,10} ?b }"), "accepted");
  expect_limit("ASK { ?a (:p{1000}){11,} ?b }", "written out");
  expect_limit("ASK { ?a :p{1001} ?b }", "repeats");
  expect_limit("ASK { ?a :p{0,99999999999999999999} ?b }", "repeats");
}

TEST(SparqlLimits, SizeIsBoundedBeforeAndAfterExpansion) {
  expect_limit(std::string(query_limits::text_bytes + 1, ' '), "longer");
  expect_limit("ASK { ?a :p 1 " + std::string(query_limits::tokens, ';') + "}", "tokens");
  const std::string huge = "<http://e/" + std::string(1 << 20, 'a') + ">";
  expect_limit("BASE " + huge + " ASK { VALUES ?a {" + repeated("<a>", 300) + "} }", "written out");
  expect_limit("ASK { " + huge + " :p 0" + repeated(", #", 300) + "}", "written out");
}

}  // namespace
}  // namespace asterism::parsing
