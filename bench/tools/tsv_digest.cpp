#include "bench/tools/tsv_digest.h"

#include <xxhash.h>

namespace asterism::bench {

void TsvDigest::add(std::string_view text) {
  for (size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    if (unfinished_line_.empty()) {
      add_line(text.substr(0, end));
    } else {
      add_line(unfinished_line_.append(text, 0, end));
      unfinished_line_.clear();
    }
  }
  unfinished_line_.append(text);
}

void TsvDigest::finish() {
  if (!unfinished_line_.empty()) add("\n");
}

void TsvDigest::add_line(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  uint64_t row = 0;
  for (size_t column = 0, end = 0; end != std::string_view::npos; ++column, line.remove_prefix(end + 1)) {
    end = line.find('\t');
    std::string_view cell = lexical_form(line.substr(0, end));
    if (has_header_) {
      row += XXH3_64bits_withSeed(cell.data(), cell.size(), column < column_seeds_.size() ? column_seeds_[column] : 0);
    } else {
      if (cell.starts_with('?')) cell.remove_prefix(1);
      column_seeds_.push_back(XXH3_64bits(cell.data(), cell.size()));
    }
  }
  if (has_header_) {
    // Hashed again, or rows could swap cells unnoticed.
    checksum_ += XXH3_64bits(&row, sizeof row);
    ++rows_;
  }
  has_header_ = true;
}

std::string_view TsvDigest::lexical_form(std::string_view cell) {
  if (cell.starts_with('<')) return cell.substr(1, cell.size() - 2);
  // The labels of blank nodes are each engine's own.
  if (cell.starts_with("_:")) return "_:";
  if (!cell.starts_with('"')) return cell;
  cell = cell.substr(1, cell.rfind('"') - 1);
  if (cell.find('"') == std::string_view::npos && cell.find('\\') == std::string_view::npos) return cell;
  scratch_ = cell;
  std::erase_if(scratch_, [](char c) { return c == '"' || c == '\\'; });
  return scratch_;
}

}  // namespace asterism::bench
