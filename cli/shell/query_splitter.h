#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace asterism::cli {

/// Gathers lines into a query, which ends at a `;` outside all brackets, strings, IRIs and comments.
///
/// The SPARQL lexer will not do for this: the text may be unfinished or wrong, and must still be cut at its end.
class QuerySplitter {
 public:
  /// Takes text from the front of `line`, and says whether that ended the query. The `;` is dropped.
  bool add(std::string_view& line);

  /// Whether there is more than space and comments.
  bool has_query() const { return has_query_; }
  /// Whether no bracket or string is open.
  bool is_balanced() const { return depth_ == 0 && quote_.empty(); }
  const std::string& text() const { return text_; }

 private:
  /// Each returns the length of what it has passed at the front of `rest`.
  size_t pass_in_string(std::string_view rest);
  size_t pass_token(std::string_view rest);

  std::string text_;
  std::string quote_;  ///< That will close the open string.
  size_t depth_ = 0;
  bool has_query_ = false;
};

}  // namespace asterism::cli
