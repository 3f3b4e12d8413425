#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace asterism {

/// Why something failed. The command line's exit status and the server's status code follow from it.
enum class ErrorKind : uint8_t {
  bad_input,  ///< Bad data, query or store, or something unsupported.
  usage,      ///< Options that make no sense.
  limit,      ///< A time, memory, size or nesting limit.
  io,         ///< The operating system or the network failed.
  internal,   ///< A broken invariant.
  cancelled,  ///< The caller stopped the work, or stopped reading its result.
  remote,     ///< An endpoint or a web server that was asked has failed, or its reply is not whole.
};

/// A place in a text. Lines and columns count from 1, columns in characters.
struct TextLocation {
  std::string file;
  uint64_t line = 0;
  uint64_t column = 0;
  std::string line_text;  ///< The whole line, or empty where it is not known.
};

/// The one exception that Asterism throws. It ends a load or a query, never the process.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message, std::optional<TextLocation> location = std::nullopt)
      : std::runtime_error(message), kind_(kind), location_(std::move(location)) {}

  /// A limit of time, memory or disk. Unlike the others it depends on what else runs, so a later try may pass it.
  static Error shortage(const std::string& message) {
    Error error(ErrorKind::limit, message);
    error.is_shortage_ = true;
    return error;
  }

  ErrorKind kind() const { return kind_; }
  bool is_shortage() const { return is_shortage_; }
  const std::optional<TextLocation>& location() const { return location_; }

  /// The message for a person: file, line and column first, then the line with a caret under the place.
  std::string describe() const;

 private:
  ErrorKind kind_;
  std::optional<TextLocation> location_;
  bool is_shortage_ = false;
};

}  // namespace asterism
