#include "runtime/functions/regex/replacement.h"

#include <algorithm>

#include "frontend/text/ascii.h"

namespace asterism::functions {

bool split_replacement(std::string_view text, size_t group_count, std::vector<ReplacementPiece>& pieces) {
  while (true) {
    const size_t special = text.find_first_of("$\\");
    ReplacementPiece& piece = pieces.emplace_back(ReplacementPiece{text.substr(0, special)});
    if (special == std::string_view::npos) return true;
    if (special + 1 == text.size()) return false;
    const char next = text[special + 1];
    size_t end = special + 2;
    if (text[special] == '\\') {
      if (next != '$' && next != '\\') return false;
      pieces.push_back({text.substr(special + 1, 1)});
    } else {
      if (!ascii::is_digit(next)) return false;
      // Further digits count while they name a group. A missing group up to 9 is empty.
      size_t group = next - '0';
      for (; end < text.size() && ascii::is_digit(text[end]); ++end) {
        const size_t longer = group * 10 + (text[end] - '0');
        if (longer > std::max<size_t>(group_count, 9)) break;
        group = longer;
      }
      if (group <= group_count) piece.group = group;
    }
    text.remove_prefix(end);
  }
}

}  // namespace asterism::functions
