#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// A file of text cases is TriG, followed by any number of cases:
//
//     == the rule that the case shows
//     a query
//     -- a heading
//     the lines of that section
//     -- another heading
//
// In the TriG, `repeat 100: :n{i} :p :n{i*3+1%100} .` stands for that line with i from 0 to 99. The operators are
// + - * / and %, and they apply from left to right.
namespace asterism {

struct CaseSection {
  std::string heading;
  std::string lines;  ///< With their ends, and with the empty lines before the next case.
};

struct TextCase {
  std::string rule;
  std::string query;
  std::vector<CaseSection> sections;
};

struct CaseFile {
  std::string data;  ///< As it is written.
  std::vector<TextCase> cases;
};

/// The names of a folder's `.case` files, without that extension.
std::vector<std::string> case_names(const std::filesystem::path& folder);

CaseFile read_cases(const std::filesystem::path& path);
void write_cases(const std::filesystem::path& path, const CaseFile& file);

std::string with_repeats_written_out(std::string_view data);

}  // namespace asterism
