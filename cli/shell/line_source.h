#pragma once

#include <memory>
#include <optional>
#include <string>

namespace asterism::cli {

/// Where the shell's lines come from.
class LineSource {
 public:
  virtual ~LineSource() = default;

  /// The next line with its line end, or nothing at the end of the input. Throws `cancelled` on a signal.
  virtual std::optional<std::string> read_line(bool continues_query) = 0;

  /// Whether a person is typing.
  virtual bool is_interactive() const = 0;

  /// Adds a whole query or command to the history.
  virtual void remember(const std::string& /*entry*/) {}
};

/// A terminal, with line editing and a history that is kept in a file.
std::unique_ptr<LineSource> make_line_editor();

/// Standard input that is a file or a pipe.
std::unique_ptr<LineSource> make_script_reader();

}  // namespace asterism::cli
