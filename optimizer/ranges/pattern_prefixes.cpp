#include "optimizer/ranges/pattern_prefixes.h"

#include "frontend/text/ascii.h"

namespace asterism {
namespace {

constexpr std::string_view pattern_syntax = "\\|.?*+(){}[]^$";
/// Each letter under the flag `i` doubles or triples the prefixes.
constexpr size_t most_prefixes = 12;

/// Takes one character that stands for itself off the pattern, with all its bytes. Empty if something else comes.
std::string_view take_literal(std::string_view& pattern) {
  if (pattern.empty()) return {};
  const bool is_escape = pattern.size() > 1 && pattern[0] == '\\' && !ascii::is_letter_or_digit(pattern[1]);
  if (!is_escape && pattern_syntax.find(pattern[0]) != std::string_view::npos) return {};
  const size_t begin = is_escape ? 1 : 0;
  size_t end = begin + 1;
  while (end < pattern.size() && (pattern[end] & 0xC0) == 0x80) ++end;
  const bool may_be_left_out =
      end < pattern.size() && std::string_view("?*{").find(pattern[end]) != std::string_view::npos;
  if (may_be_left_out) return {};
  const std::string_view literal = pattern.substr(begin, end - begin);
  pattern.remove_prefix(end);
  return literal;
}

/// All that an ASCII character matches under the flag `i`.
std::vector<std::string> case_variants(char character) {
  if (!ascii::is_letter(character)) return {{character}};
  const char lower = ascii::to_lower(character);
  std::vector<std::string> variants{{lower}, {static_cast<char>(lower - 'a' + 'A')}};
  if (lower == 'k') variants.emplace_back("\u212A");  // The Kelvin sign.
  if (lower == 's') variants.emplace_back("\u017F");  // The long s.
  return variants;
}

}  // namespace

PatternPrefixes prefixes_of_pattern(std::string_view pattern, std::string_view flags) {
  PatternPrefixes found;
  // The other flags change what `^` or a space means, and an alternative need not begin with `^`.
  if (!pattern.starts_with('^') || flags.find_first_not_of("si") != std::string_view::npos ||
      pattern.find('|') != std::string_view::npos)
    return found;
  pattern.remove_prefix(1);

  const bool ignores_case = flags.find('i') != std::string_view::npos;
  for (std::string_view literal; !(literal = take_literal(pattern)).empty();) {
    if (!ignores_case) {
      found.prefixes.front() += literal;
      continue;
    }
    if (literal.size() > 1 || found.prefixes.size() > most_prefixes / 2) return found;
    std::vector<std::string> longer;
    for (const std::string& prefix : found.prefixes) {
      for (const std::string& variant : case_variants(literal.front())) longer.push_back(prefix + variant);
    }
    found.prefixes = std::move(longer);
  }
  found.suffice = pattern.empty() || pattern == ".*";
  return found;
}

}  // namespace asterism
