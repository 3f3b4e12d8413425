#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/scratch_folder.h"
#include "tests/support/term_rows.h"

namespace asterism {

/// Reads texts as files, and gives their statements as sorted lines.
class ReaderFixture : public testing::Test {
 protected:
  ReaderFixture() {
    options.base = "http://e/dir/file";
    options.on_warning = [this](const Error& warning) { warnings.push_back(warning); };
  }

  std::string read_sources(const std::vector<RdfSource>& sources) {
    std::vector<std::string> lines;
    for (const TermRow& row : read_statements(sources, options)) lines.push_back(format_rows({row}));
    std::sort(lines.begin(), lines.end());
    std::string text;
    for (const std::string& line : lines) text += line;
    return text;
  }

  std::string read(const std::string& name, std::string_view content) {
    return read_sources({{folder.write(name, content)}});
  }

  Error refusal(const std::string& name, std::string_view content) {
    try {
      read(name, content);
    } catch (const Error& error) {
      return error;
    }
    ADD_FAILURE() << "accepted: " << content.substr(0, 200);
    return {ErrorKind::internal, "", TextLocation()};
  }

  static std::string place_of(const Error& error) {
    return std::to_string(error.location()->line) + ":" + std::to_string(error.location()->column);
  }

  static std::string repeated(std::string_view text, size_t times) {
    std::string all;
    for (size_t i = 0; i < times; ++i) all += text;
    return all;
  }

  ScratchFolder folder;
  ReadOptions options;
  std::vector<Error> warnings;
};

}  // namespace asterism
