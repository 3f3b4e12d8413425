#include "frontend/sparql/state/budget.h"

#include <fmt/core.h>

#include "frontend/sparql/query_limits.h"

namespace asterism::sparql {

void Budget::count_triple_patterns(size_t count) {
  check(triple_patterns_ += count, query_limits::triple_patterns, "triple patterns");
}

void Budget::count_group() { check(++groups_, query_limits::groups, "groups and VALUES blocks"); }

void Budget::count_text(size_t bytes) {
  check(text_bytes_ += bytes, query_limits::expanded_bytes, "bytes once its abbreviations are written out");
}

uint32_t Budget::above(uint32_t depth) const {
  check(depth + 1, query_limits::depth, "levels; each OPTIONAL, MINUS, BIND, AS or arithmetic operator adds one");
  return depth + 1;
}

void Budget::check(size_t used, size_t limit, std::string_view what) const {
  if (used <= limit) return;
  source_.fail(tokens_.place(), fmt::format("the query has more than the limit of {} {}", limit, what),
               ErrorKind::limit);
}

}  // namespace asterism::sparql
