#include "frontend/rdf/lines/checked_line_parser.h"

#include "frontend/text/iri.h"

namespace asterism {

std::optional<LineShape> read_line_shape(std::string_view line) {
  using enum TurtleToken::Kind;
  TurtleLexer lexer(line);
  TurtleToken token = lexer.next();
  if (token.kind == end) return std::nullopt;
  LineShape shape;
  const char* const start = token.begin();
  const char* taken_end = start;
  const auto take = [&](bool fits, std::string_view expected) {
    if (!fits || token.text.starts_with("<<")) throw SyntaxFault(token.begin(), describe_unexpected(token, expected));
    if (token.kind == iri) shape.iris.push_back(token);
    taken_end = token.end();
    token = lexer.next();
  };
  const auto at_resource = [&] { return token.kind == iri || token.kind == blank; };

  take(at_resource(), "an IRI or a blank node as the subject");
  take(token.kind == iri, "an IRI as the predicate");
  const bool is_literal = token.kind == string && token.text[0] == '"' && !token.text.starts_with(R"(""")");
  take(is_literal || at_resource(), "an IRI, a blank node or a literal in double quotes as the object");
  if (is_literal && token.kind == at_word) {
    take(true, {});
  } else if (is_literal && token.kind == datatype_mark) {
    take(true, {});
    take(token.kind == iri, "an IRI as the datatype");
  }
  shape.triple = {start, taken_end};
  if (at_resource()) {
    shape.graph = token;
    take(true, {});
  }
  take(token.is('.'), "'.'");
  take(token.kind == end, "the end of the line");
  return shape;
}

void CheckedLineParser::parse(std::string_view line) {
  const std::optional<LineShape> shape = read_line_shape(line);
  if (!shape) return;
  Term subject, predicate, object, graph;
  serd_.parse({.text = shape->triple, .needs_full_stop = false}, [&](const Statement& parsed) {
    subject = Term::copy_of(parsed.subject);
    predicate = Term::copy_of(parsed.predicate);
    object = Term::copy_of(parsed.object);
  });
  Statement statement{subject.view(), predicate.view(), object.view()};
  if (shape->graph) {
    graph = serd_.parse_term(*shape->graph);
    statement.graph = graph.view();
    output_.admit_named_graph(shape->graph->begin());
  }
  for (const TurtleToken& iri : shape->iris) {
    if (is_relative(iri)) output_.tolerate(Leniency::relative_iri, iri.begin());
  }
  output_.add(statement);
}

bool CheckedLineParser::is_relative(const TurtleToken& iri) {
  if (has_scheme(iri.text.substr(1))) return false;
  if (iri.text.find('\\') == std::string_view::npos) return true;
  const TurtleScope no_base;
  return !has_scheme(SerdParser(output_.document(), no_base, &output_).parse_term(iri).text);
}

}  // namespace asterism
