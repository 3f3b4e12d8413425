#include "frontend/sparql/tokens/keywords.h"

#include <array>

#include "frontend/sparql/function.h"
#include "frontend/sparql/tokens/token.h"

namespace asterism::sparql {
namespace {

/// All but the names of functions and aggregates.
constexpr auto grammar_keywords = std::to_array<std::string_view>({
    "SELECT",    "WHERE",  "PREFIX", "FILTER",  "OPTIONAL", "ORDER",   "BY",       "LIMIT",  "DISTINCT",
    "AS",        "ADD",    "ALL",    "ASC",     "ASK",      "BASE",    "BIND",     "CLEAR",  "CONSTRUCT",
    "COPY",      "CREATE", "DATA",   "DEFAULT", "DELETE",   "DESC",    "DESCRIBE", "DROP",   "EXISTS",
    "FALSE",     "FROM",   "GRAPH",  "GROUP",   "HAVING",   "IN",      "INSERT",   "INTO",   "LOAD",
    "MINUS",     "MOVE",   "NAMED",  "NOT",     "OFFSET",   "REDUCED", "SERVICE",  "SILENT", "TO",
    "SEPARATOR", "TRUE",   "UNDEF",  "UNION",   "USING",    "VALUES",  "WITH",
});

bool is_keyword(std::string_view word) {
  const auto is_it = [&](std::string_view keyword) { return same_keyword(word, keyword); };
  return word == "a" || std::ranges::any_of(grammar_keywords, is_it) || find_built_in(word) || find_aggregate(word);
}

}  // namespace

size_t leading_keyword(std::string_view text) {
  constexpr size_t longest_keyword = 16;
  size_t size = 0;
  while (size < std::min(text.size(), longest_keyword) && (ascii::is_letter_or_digit(text[size]) || text[size] == '_'))
    ++size;
  while (size != 0 && !is_keyword(text.substr(0, size))) --size;
  return size;
}

}  // namespace asterism::sparql
