#pragma once

#include <optional>
#include <string>

#include "cli/command.h"

namespace asterism::cli {

/// The text of a query or an update, from `-q`, `-f` or standard input.
class RequestText {
 public:
  /// `noun` is what messages call it.
  explicit RequestText(std::string noun) : noun_(std::move(noun)) {}

  void declare(Syntax& syntax);
  void set(const std::string& text);
  bool is_on_standard_input() const;
  /// Gives the options the name of its file and, unless they have a base, that file's IRI.
  std::string read(Messages& messages, QueryOptions& options) const;

 private:
  std::string noun_;
  std::optional<std::string> text_;
  std::optional<std::string> file_;
};

/// In any encoding and compression. `noun` is what errors call the text, and `name` gets what they call the file.
std::string read_sparql_file(const std::string& path, std::string_view noun, std::string* name = nullptr);

}  // namespace asterism::cli
