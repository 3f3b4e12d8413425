#include "frontend/rdf/turtle/turtle_splitter.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

bool is_turtle_keyword(const TurtleToken& token, std::string_view keyword) {
  return token.kind == TurtleToken::Kind::word && ascii::lower_case(token.text) == keyword;
}

/// The number of tokens in the directive that a token starts, or 0.
size_t directive_size(const TurtleToken& token) {
  if (token.text == "@prefix") return 4;
  if (token.text == "@base" || is_turtle_keyword(token, "prefix")) return 3;
  return is_turtle_keyword(token, "base") ? 2 : 0;
}

/// An unclosed string takes the rest of its line. A full stop there most likely ended the statement.
bool hides_full_stop(const TurtleToken& token) {
  return token.kind == TurtleToken::Kind::unclosed && token.text[token.text.find_last_not_of(" \t")] == '.';
}

/// Moves a cut past the end of its line, if nothing else is on it, so that errors can quote whole lines.
size_t extend_to_line_end(std::string_view text, size_t size) {
  const size_t next = text.find_first_not_of(" \t", size);
  if (next >= text.size() - 1 || !ascii::is_line_end(text[next])) return size;
  return next + (text.substr(next, 2) == "\r\n" ? 2 : 1);
}

[[noreturn]] void refuse_token(const TurtleToken& token, std::string_view expected) {
  throw SyntaxFault(token.begin(), describe_unexpected(token, expected));
}

}  // namespace

size_t TurtleSplitter::chunk_size() const {
  // Each chunk gets a copy of the prefixes, which must not cost more than parsing it.
  return std::max(Splitter::chunk_size(), 64 * scope_.prefixes.size());
}

Splitter::Cut TurtleSplitter::cut(std::string_view text, bool is_last) {
  // Only strings, IRIs and comments go on past these, so every other token before them is whole.
  const std::string_view whole = is_last ? text : text.substr(0, text.find_last_of(" \t\r\n<>") + 1);
  const char* const whole_end = whole.data() + whole.size();
  const auto chunk = std::make_shared<TurtleChunk>(TurtleChunk{scope_, graph_});
  size_t size = 0;
  try {
    for (TurtleLexer lexer(whole);;) {
      const Phrase phrase = read_phrase(lexer);
      if (!is_last && phrase.last.end() == whole_end) break;
      if (std::string_view(phrase.last.begin(), text.end()).starts_with("{|")) {
        throw SyntaxFault(phrase.last.begin(), "annotations (RDF-star) are not supported");
      }
      follow(phrase, *chunk);
      if (phrase.last.kind == TurtleToken::Kind::end) break;
      size = phrase.last.end() - text.data();
    }
  } catch (const SyntaxFault& fault) {
    chunk->fault = fault;
  }
  if (is_last || chunk->fault) {
    size = text.size();
  } else if (size != 0) {
    size = extend_to_line_end(text, size);
  }
  return {size, [chunk](ChunkOutput& output) { chunk->parse(output); }};
}

TurtleSplitter::Phrase TurtleSplitter::read_phrase(TurtleLexer& lexer) {
  Phrase phrase;
  size_t size_if_directive = 0;
  for (size_t open_lists = 0;; ++phrase.size) {
    const TurtleToken token = lexer.next();
    if (phrase.size < phrase.first.size()) phrase.first[phrase.size] = token;
    if (phrase.size == 0) size_if_directive = directive_size(token);
    if (token.is('.') || token.is('{') || token.is('}') || token.kind == TurtleToken::Kind::end ||
        phrase.size + 1 == size_if_directive || hides_full_stop(token)) {
      phrase.last = token;
      return phrase;
    }
    phrase.before_last = token.end();
    if (token.is(')') && open_lists != 0) {
      --open_lists;
    } else {
      phrase.blanks += (open_lists != 0 ? 1 : 0) + (token.is('[') ? 1 : 0);
      open_lists += token.is('(') ? 1 : 0;
    }
  }
}

void TurtleSplitter::follow(const Phrase& phrase, TurtleChunk& chunk) {
  const TurtleToken& last = phrase.last;
  if (directive_size(phrase.first[0]) != 0) return follow_directive(phrase, chunk);
  if (last.is('{')) return open_graph(phrase, chunk);
  if (last.is('}')) {
    if (!in_braces_) throw SyntaxFault(last.begin(), "this '}' closes no graph");
    if (phrase.size != 0) add_triples(phrase, phrase.before_last, chunk);
    in_braces_ = false;
    graph_.reset();
    chunk.steps.emplace_back(TurtleChunk::SetGraph{std::nullopt, last.begin()});
  } else if (last.kind == TurtleToken::Kind::end) {
    if (phrase.size != 0) add_triples(phrase, phrase.before_last, chunk);
    if (in_braces_) refuse_token(last, "'}' at the end of the graph");
  } else {
    add_triples(phrase, last.end(), chunk);
  }
}

void TurtleSplitter::add_triples(const Phrase& phrase, const char* end, TurtleChunk& chunk) {
  chunk.steps.emplace_back(TriplesText{{phrase.first[0].begin(), end}, !phrase.last.is('}'), next_blank_});
  next_blank_ += phrase.blanks;
}

void TurtleSplitter::follow_directive(const Phrase& phrase, TurtleChunk& chunk) {
  const TurtleToken& keyword = phrase.first[0];
  if (in_braces_) throw SyntaxFault(keyword.begin(), "a directive cannot be inside a graph's braces");
  const bool is_prefix = ascii::to_lower(keyword.text.back()) == 'x';
  const TurtleToken& name = phrase.first[1];
  if (is_prefix && (name.kind != TurtleToken::Kind::prefixed_name || name.text.find(':') + 1 != name.text.size())) {
    refuse_token(name, "a prefix that ends with ':'");
  }
  const TurtleToken& reference = phrase.first[is_prefix ? 2 : 1];
  if (reference.kind != TurtleToken::Kind::iri) refuse_token(reference, "an IRI in angle brackets");
  if (keyword.kind == TurtleToken::Kind::at_word && !phrase.last.is('.')) {
    throw SyntaxFault(reference.end(), "expected '.' at the end of the directive");
  }
  std::string iri = serd_.parse_term(reference).text;
  if (is_prefix) {
    std::string prefix(name.text.substr(0, name.text.size() - 1));
    scope_.prefixes[prefix] = iri;
    serd_.parse_term(name);  // Checks its characters.
    sink_.add_prefix(prefix, iri);
    chunk.steps.emplace_back(TurtleChunk::SetPrefix{std::move(prefix), std::move(iri)});
  } else {
    scope_.base = iri;
    chunk.steps.emplace_back(TurtleChunk::SetBase{std::move(iri)});
  }
}

void TurtleSplitter::open_graph(const Phrase& phrase, TurtleChunk& chunk) {
  using enum TurtleToken::Kind;
  const size_t keywords = is_turtle_keyword(phrase.first[0], "graph") ? 1 : 0;
  const TurtleToken& label = phrase.first[keywords];
  const size_t label_size = phrase.size - keywords;
  if (in_braces_) throw SyntaxFault(phrase.last.begin(), "a graph cannot be inside another");
  if (label_size == 1 && (label.kind == iri || label.kind == prefixed_name || label.kind == blank)) {
    graph_ = serd_.parse_term(label);
  } else if (label_size == 2 && label.is('[') && phrase.first[keywords + 1].is(']')) {
    document_.anonymous_blank(next_blank_++, graph_.emplace(Term{TermKind::blank}).text);
  } else if (phrase.size != 0) {
    throw SyntaxFault(
        phrase.last.begin(),
        "only a graph's name can come before '{'; N3 formulas and RDF-star annotations are not supported");
  }
  in_braces_ = true;
  chunk.steps.emplace_back(TurtleChunk::SetGraph{graph_, phrase.last.begin()});
}

}  // namespace asterism
