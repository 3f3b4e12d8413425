#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace asterism::bench {

/// A checksum of a result in TSV that is the same for any order of its rows and columns.
///
/// Engines differ in how they write a term: Virtuoso quotes IRIs, doubles quotes and drops datatypes and languages.
/// So only a cell's lexical form counts, without its quotes and backslashes.
class TsvDigest {
 public:
  /// The text may be cut anywhere.
  void add(std::string_view text);
  void finish();

  uint64_t rows() const { return rows_; }
  uint64_t checksum() const { return checksum_; }

 private:
  void add_line(std::string_view line);
  std::string_view lexical_form(std::string_view cell);

  bool has_header_ = false;
  std::vector<uint64_t> column_seeds_;
  std::string unfinished_line_;
  std::string scratch_;
  uint64_t rows_ = 0;
  uint64_t checksum_ = 0;
};

}  // namespace asterism::bench
