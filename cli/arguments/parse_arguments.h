#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments/syntax.h"

namespace asterism::cli {

/// A command to run, or else the text that `--help` or `--version` asked for.
struct Request {
  std::optional<size_t> command;
  std::string text;
};

/// Passes each value to its argument, or throws a usage error. The program's own options may stand before or after
/// the command's name.
Request parse_arguments(int argc, const char* const* argv, const Syntax& program, const std::string& version,
                        const std::vector<Syntax>& commands);

}  // namespace asterism::cli
