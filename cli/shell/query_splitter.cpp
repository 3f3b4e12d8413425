#include "cli/shell/query_splitter.h"

#include <algorithm>
#include <utility>

#include "frontend/text/ascii.h"

namespace asterism::cli {

bool QuerySplitter::add(std::string_view& line) {
  while (!line.empty()) {
    if (line[0] == ';' && is_balanced()) {
      line.remove_prefix(1);
      return true;
    }
    const size_t size = std::min(quote_.empty() ? pass_token(line) : pass_in_string(line), line.size());
    if (has_query_) text_ += line.substr(0, size);
    line.remove_prefix(size);
  }
  return false;
}

size_t QuerySplitter::pass_in_string(std::string_view rest) {
  if (rest[0] == '\\') return 2;
  // A short string cannot go on in the next line. The parser will say so.
  if (rest.starts_with(quote_) || (quote_.size() == 1 && ascii::is_line_end(rest[0]))) {
    return std::exchange(quote_, {}).size();
  }
  return 1;
}

size_t QuerySplitter::pass_token(std::string_view rest) {
  const char first = rest[0];
  if (first == '#') return rest.find_first_of("\r\n");
  if (!ascii::is_space(first)) has_query_ = true;
  switch (first) {
    case '\\': return 2;
    case '"':
    case '\'': quote_.assign(rest.starts_with(std::string(3, first)) ? 3 : 1, first); return quote_.size();
    case '<': {
      const size_t end = rest.find_first_of("<>\"{}|^` \t\r\n", 1);
      return end != std::string_view::npos && rest[end] == '>' ? end + 1 : 1;
    }
    case '{':
    case '(':
    case '[': ++depth_; return 1;
    case '}':
    case ')':
    case ']': depth_ -= depth_ != 0 ? 1 : 0; return 1;
    default: return 1;
  }
}

}  // namespace asterism::cli
