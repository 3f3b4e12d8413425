#include "cli/shell/typed_text.h"

#include <algorithm>

#include "frontend/text/ascii.h"

namespace asterism::cli {
namespace {

bool is_in_word(char c) {
  return static_cast<unsigned char>(c) >= 0x80 || ascii::is_letter_or_digit(c) || c == '_' || c == '-' || c == ':';
}

/// A string's size with its quotes, or all that is left if it is not closed.
size_t typed_string_size(std::string_view rest) {
  const std::string quote(rest.starts_with(std::string(3, rest[0])) ? 3 : 1, rest[0]);
  for (size_t at = quote.size(); at < rest.size(); at += rest[at] == '\\' ? 2 : 1) {
    if (rest.substr(at).starts_with(quote)) return at + quote.size();
  }
  return rest.size();
}

size_t typed_token_size(std::string_view rest) {
  if (rest[0] == '#') return std::min(rest.find('\n'), rest.size());
  if (rest[0] == '"' || rest[0] == '\'') return typed_string_size(rest);
  if (rest[0] == '<') {
    const size_t end = rest.find_first_of("<> \t\r\n\"{}", 1);
    // In `?a<?b` the sign compares.
    if (end == std::string_view::npos && !rest.starts_with("<?")) return rest.size();
    return end != std::string_view::npos && rest[end] == '>' ? end + 1 : 1;
  }
  if (rest[0] != '?' && rest[0] != '$' && !is_in_word(rest[0])) return 1;
  return std::find_if_not(rest.begin() + 1, rest.end(), is_in_word) - rest.begin();
}

std::vector<std::string_view> typed_tokens(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    const size_t size = typed_token_size(text);
    if (!ascii::is_space(text[0])) tokens.push_back(text.substr(0, size));
    text.remove_prefix(size);
  }
  return tokens;
}

bool is_typed_variable(std::string_view token) { return token.size() > 1 && (token[0] == '?' || token[0] == '$'); }

TypedText::Place place_after(const std::vector<std::string_view>& tokens) {
  const auto is_sign = [](std::string_view token, std::string_view signs) {
    return token.size() == 1 && signs.find(token[0]) != std::string_view::npos;
  };
  if (std::ranges::count(tokens, "{") <= std::ranges::count(tokens, "}")) return TypedText::Place::other;
  const std::string_view last = tokens.back();
  const std::string_view before = tokens.size() > 1 ? tokens[tokens.size() - 2] : "";
  if (last == "a" || last == "rdf:type" || last.ends_with("#type>")) return TypedText::Place::type;
  const bool is_term = is_typed_variable(last) || last.find(':') != std::string_view::npos;
  const bool is_in_path = is_sign(last, "/|^") && before != last && !is_typed_variable(before);
  const bool follows_subject = is_term && is_sign(before, "{}.)");
  return follows_subject || is_in_path || is_sign(last, ";[") || (last == "^" && is_typed_variable(before))
             ? TypedText::Place::property
             : TypedText::Place::other;
}

}  // namespace

TypedText read_typed_text(std::string_view before_cursor, std::string_view after_cursor) {
  TypedText typed{.word = ""};
  std::vector<std::string_view> tokens = typed_tokens(before_cursor);
  if (!tokens.empty() && tokens.back().end() == before_cursor.end()) {
    const std::string_view last = tokens.back();
    if (last.find_first_of("#\"'") == 0) return {};
    if (is_in_word(last[0]) || (last.find_first_of("?$<") == 0 && !last.ends_with('>'))) {
      typed.word = last;
      tokens.pop_back();
    }
  }
  std::erase_if(tokens, [](std::string_view token) { return token[0] == '#'; });
  typed.place = place_after(tokens);
  std::ranges::copy(typed_tokens(after_cursor), std::back_inserter(tokens));
  for (size_t at = 0; at < tokens.size(); ++at) {
    if (is_typed_variable(tokens[at]) && std::ranges::count(typed.variables, tokens[at]) == 0)
      typed.variables.emplace_back(tokens[at]);
    if (at < 2 || ascii::lower_case(tokens[at - 2]) != "prefix") continue;
    const std::string_view name = tokens[at - 1];
    const std::string_view iri = tokens[at];
    if (name.ends_with(':') && iri.ends_with('>'))
      typed.prefixes.emplace_back(name.substr(0, name.size() - 1), iri.substr(1, iri.size() - 2));
  }
  return typed;
}

}  // namespace asterism::cli
