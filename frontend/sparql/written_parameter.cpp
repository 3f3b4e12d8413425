#include "frontend/sparql/written_parameter.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/error.h"
#include "frontend/sparql/grammar/productions.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

bool is_variable_name(std::string_view name) try {
  const std::string text = fmt::format("?{}", name);
  const sparql::QueryText source(text, "");
  const sparql::Token token = sparql::Lexer(source).next();
  return token.kind == sparql::TokenKind::variable && token.text.size() == text.size();
} catch (const Error&) {
  return false;
}

bool has_parameter(const NamedTerms& parameters, const std::string& name) {
  return std::ranges::find(parameters, name, &NamedTerms::value_type::first) != parameters.end();
}

/// The lexer passes over comments, so `:a#b` would silently be `:a`.
void refuse_comments(const sparql::QueryText& source, std::string_view text) {
  sparql::Lexer lexer(source);
  for (const char* done = text.data();;) {
    const sparql::Token token = lexer.next();
    const bool is_end = token.kind == sparql::TokenKind::end;
    const char* const next = is_end ? text.data() + text.size() : token.place();
    if (const char* const comment = std::find(done, next, '#'); comment != next) {
      source.fail(comment, R"(a term cannot have a comment; write '#' as '\#' in a prefixed name)");
    }
    if (is_end) return;
    done = token.place() + token.text.size();
  }
}

Term single_term(sparql::ParseState& state, std::string_view text) {
  using sparql::TokenKind;
  const sparql::Token first = state.tokens.current();
  if (first.kind == TokenKind::end) state.source.fail(first.place(), R"(the term is missing; write "" for no text)");
  if (text.ends_with("^^")) state.source.fail(&text.back(), "expected a datatype after '^^'");
  if (first.kind == TokenKind::prefixed_name && first.text.ends_with(':') &&
      text.find("://") != std::string_view::npos) {
    state.source.fail(first.place(), "an IRI needs angle brackets, as in <http://example.org/a>");
  }
  if (first.kind == TokenKind::blank_label) return Term::blank(state.tokens.take().text.substr(2));
  if (first.is_iri()) return Term::iri(sparql::iri(state));
  if (sparql::at_literal(state)) return sparql::literal(state);
  state.tokens.fail_expected(R"(a term such as <http://example.org/a>, prefix:name, "text in quotes" or 42)");
}

Term parse_term(const WrittenParameter& parameter, sparql::PrefixTable& prefixes, const std::string& base) try {
  const std::string file = "parameter ?" + parameter.name();
  const sparql::QueryText source(parameter.text(), file);
  sparql::ParseState state(source);
  state.base = base;
  // The table is lent and not copied, since a request may bring many parameters and many prefixes.
  std::swap(state.prefixes, prefixes);
  Term term = single_term(state, parameter.text());
  std::swap(state.prefixes, prefixes);
  if (!state.tokens.at(sparql::TokenKind::end)) state.tokens.fail_expected("nothing after the term");
  refuse_comments(source, parameter.text());
  return term;
} catch (const Error& error) {
  if (error.kind() != ErrorKind::bad_input) throw;
  throw Error(ErrorKind::usage, error.what(), error.location());
}

}  // namespace

WrittenParameter::WrittenParameter(std::string_view name, std::string term)
    : name_(name.substr(name.starts_with('?') || name.starts_with('$') ? 1 : 0)), text_(std::move(term)) {
  if (utf8::find_invalid(name) != nullptr) throw Error(ErrorKind::usage, "a parameter's name is not UTF-8");
  if (!is_variable_name(name_)) throw Error(ErrorKind::usage, fmt::format("'{}' is not a variable's name", name));
}

WrittenParameter WrittenParameter::from_assignment(std::string_view text) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw Error(ErrorKind::usage, fmt::format("'{}' is not of the form NAME=TERM", text));
  return {text.substr(0, equals), std::string(text.substr(equals + 1))};
}

NamedTerms terms_of(const std::vector<WrittenParameter>& parameters, const std::vector<Prefix>& prefixes,
                    const std::string& base) {
  sparql::PrefixTable table;
  for (const Prefix& prefix : prefixes) table.declare(prefix.name, prefix.iri);
  NamedTerms terms;
  for (const WrittenParameter& parameter : parameters) {
    if (has_parameter(terms, parameter.name())) {
      throw Error(ErrorKind::usage, fmt::format("the parameter ?{} is given twice", parameter.name()));
    }
    terms.emplace_back(parameter.name(), parse_term(parameter, table, base));
  }
  return terms;
}

void add_defaults(NamedTerms& parameters, const NamedTerms& defaults, const Query& query) {
  for (const auto& [name, term] : defaults) {
    const bool is_used = std::ranges::find(query.variable_names, name) != query.variable_names.end();
    if (is_used && !has_parameter(parameters, name)) parameters.emplace_back(name, term);
  }
}

void add_defaults(NamedTerms& parameters, const NamedTerms& defaults, const Update& update) {
  for (const update::Operation& operation : update.operations) {
    if (const Query* where = operation.where()) add_defaults(parameters, defaults, *where);
  }
}

}  // namespace asterism
