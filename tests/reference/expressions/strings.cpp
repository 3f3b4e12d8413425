#include "tests/reference/expressions/strings.h"

#include <re2/re2.h>

#include <algorithm>
#include <locale>

#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"
#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/numeric.h"
#include "tests/reference/out_of_reach.h"

namespace asterism::reference {
namespace {

std::u32string characters_of(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += utf8::take(text).value();
  return characters;
}

Term like(const Term& model, std::string_view text) { return Term::tagged(text, model.language); }

std::optional<Term> substring(const std::vector<Term>& arguments) {
  for (size_t i = 1; i < arguments.size(); ++i) {
    if (!is_number(arguments[i])) return std::nullopt;
    if (is_floating(arguments[i]) || arguments[i].datatype == vocabulary::xsd_decimal) {
      throw OutOfReach("SUBSTR at a position that is not an integer");
    }
  }
  const double first = approximate(arguments[1]);
  std::string text;
  double position = 0;
  for (const char32_t character : characters_of(arguments[0].text)) {
    ++position;
    if (position >= first && (arguments.size() == 2 || position < first + approximate(arguments[2]))) {
      utf8::append(text, character);
    }
  }
  return like(arguments[0], text);
}

/// One character at a time, which misses mappings such as that of `ß` to `SS`.
Term change_case(const Term& string, bool upper) {
  static const std::locale unicode("C.UTF-8");
  std::string text;
  for (const char32_t character : characters_of(string.text)) {
    const auto wide = static_cast<wchar_t>(character);
    utf8::append(text, upper ? std::toupper(wide, unicode) : std::tolower(wide, unicode));
  }
  return like(string, text);
}

Term encode_for_uri(const Term& string) {
  std::string text;
  for (const char c : string.text) {
    const auto byte = static_cast<unsigned char>(c);
    if (ascii::is_letter_or_digit(c) || c == '-' || c == '_' || c == '.' || c == '~') {
      text += c;
    } else {
      text.append({'%', ascii::hex_digit(byte / 16), ascii::hex_digit(byte % 16)});
    }
  }
  return Term::literal(text);
}

Term concatenate(const std::vector<Term>& strings) {
  Term result = strings.empty() ? Term::literal("") : like(strings[0], "");
  for (const Term& string : strings) {
    result.text += string.text;
    if (string.language != result.language) result.language.clear();
  }
  return result;
}

std::optional<Term> search(Function function, const Term& string, const Term& part) {
  if (!part.language.empty() && part.language != string.language) return std::nullopt;
  const size_t found = string.text.find(part.text);
  if (function == Function::strstarts) return boolean_term(string.text.starts_with(part.text));
  if (function == Function::strends) return boolean_term(string.text.ends_with(part.text));
  if (function == Function::contains) return boolean_term(found != std::string::npos);
  if (found == std::string::npos) return Term::literal("");
  return like(string, function == Function::strbefore ? string.text.substr(0, found)
                                                      : string.text.substr(found + part.text.size()));
}

std::optional<Term> language_matches(const Term& tag, const Term& range) {
  if (!is_simple_string(tag) || !is_simple_string(range)) return std::nullopt;
  if (range.text == "*") return boolean_term(!tag.text.empty());
  return boolean_term(ascii::lower_case(tag.text + "-").starts_with(ascii::lower_case(range.text + "-")));
}

/// REGEX and REPLACE, for the patterns that mean the same to XPath and to RE2.
std::optional<Term> apply_pattern(Function function, const std::vector<Term>& arguments) {
  if (!std::all_of(arguments.begin() + 1, arguments.end(), is_simple_string)) return std::nullopt;
  const std::string flags = arguments.size() == (function == Function::regex ? 3 : 4) ? arguments.back().text : "";
  if (flags.find_first_not_of("ism") != std::string::npos) throw OutOfReach("the flags of a regular expression");
  const RE2 pattern(flags.empty() ? arguments[1].text : "(?" + flags + ")" + arguments[1].text, RE2::Quiet);
  if (!pattern.ok()) throw OutOfReach("a regular expression");
  if (function == Function::regex) return boolean_term(RE2::PartialMatch(arguments[0].text, pattern));
  if (RE2::FullMatch("", pattern)) return std::nullopt;
  std::string replacement = arguments[2].text;
  if (replacement.find('\\') != std::string::npos) throw OutOfReach("an escape in a replacement");
  std::ranges::replace(replacement, '$', '\\');
  Term result = arguments[0];
  RE2::GlobalReplace(&result.text, pattern, replacement);
  return result;
}

}  // namespace

std::optional<Term> string_function(Function function, const std::vector<Term>& arguments) {
  if (function == Function::substr) return is_string(arguments[0]) ? substring(arguments) : std::nullopt;
  if (!std::ranges::all_of(arguments, is_string)) return std::nullopt;
  switch (function) {
    case Function::strlen: return integer_term(characters_of(arguments[0].text).size());
    case Function::ucase: return change_case(arguments[0], true);
    case Function::lcase: return change_case(arguments[0], false);
    case Function::encode_for_uri: return encode_for_uri(arguments[0]);
    case Function::concat: return concatenate(arguments);
    case Function::lang_matches: return language_matches(arguments[0], arguments[1]);
    case Function::regex:
    case Function::replace: return apply_pattern(function, arguments);
    default: return search(function, arguments[0], arguments[1]);
  }
}

}  // namespace asterism::reference
