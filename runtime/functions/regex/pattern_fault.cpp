#include "runtime/functions/regex/pattern_fault.h"

#include "runtime/functions/regex/regex.h"
#include "runtime/functions/regex/replacement.h"

namespace asterism::functions {

std::optional<std::string> fault_of_flags(std::string_view flags) {
  if (parse_regex_flags(flags)) return std::nullopt;
  return "its flags are ill-formed, as only s, m, i, x and q are flags";
}

std::optional<std::string> fault_of_pattern(std::string_view pattern, std::string_view flags, bool replaces) try {
  const RegexSyntax syntax = parse_regex(pattern, *parse_regex_flags(flags));
  if (!syntax.fault.empty()) return "its pattern is ill-formed, as " + syntax.fault;
  if (!replaces) return std::nullopt;
  // Matching the empty text needs no cache, so this is enough for all but huge patterns.
  MemoryBudget budget(4 << 20);
  MemoryLease memory(budget, "a pattern");
  if (!Regex(pattern, flags, {memory, budget}).matches_empty_text()) return std::nullopt;
  return "its pattern matches the empty string";
} catch (const Error&) {
  return std::nullopt;
}

std::optional<std::string> fault_of_replacement(std::string_view replacement, std::string_view flags) {
  std::vector<ReplacementPiece> pieces;
  if (parse_regex_flags(flags)->quoted || split_replacement(replacement, 0, pieces)) return std::nullopt;
  return R"(its replacement is ill-formed, as $ needs a digit after it, and \ needs $ or \)";
}

}  // namespace asterism::functions
