#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "frontend/sparql/tokens/token_stream.h"

namespace asterism::sparql {

/// Counts what a query uses against query_limits.h, and throws at the current token when a limit is passed.
class Budget {
 public:
  Budget(const QueryText& source, const TokenStream& tokens) : source_(source), tokens_(tokens) {}

  void count_triple_patterns(size_t count);
  void count_group();
  void count_text(size_t bytes);
  /// Each operation of an update may have as many patterns and groups as a query.
  void begin_operation() { triple_patterns_ = groups_ = 0; }

  /// The depth of a node whose deepest child has this one.
  uint32_t above(uint32_t depth) const;

 private:
  void check(size_t used, size_t limit, std::string_view what) const;

  const QueryText& source_;
  const TokenStream& tokens_;
  size_t triple_patterns_ = 0;
  size_t groups_ = 0;
  size_t text_bytes_ = 0;
};

}  // namespace asterism::sparql
