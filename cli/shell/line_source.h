#pragma once

#include <memory>
#include <optional>
#include <string>

#include "cli/shell/completion.h"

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

/// What Tab does in a terminal.
struct Completing {
  /// Takes the parts of the line before and after the cursor.
  std::function<Completions(std::string_view before, std::string_view after)> offer;
  /// Called with the prefix that a chosen offer needs.
  std::function<void(const NamedPrefix& prefix)> declare;
};

/// A terminal, with line editing, completion and a history that is kept in a file.
std::unique_ptr<LineSource> make_line_editor(Completing completing);

/// Standard input that is a file or a pipe.
std::unique_ptr<LineSource> make_script_reader();

}  // namespace asterism::cli
