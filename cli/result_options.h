#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/command.h"
#include "cli/io/output.h"
#include "frontend/results/result_format.h"

namespace asterism::cli {

/// Where and how `query` and `shell` write results.
struct ResultOptions {
  std::optional<ResultFormat> format;  ///< By default from the path, the kind of result and the kind of output.
  std::string path;
  bool timing = false;

  void declare(Syntax& syntax);
};

/// Throws a usage error that lists the formats.
ResultFormat parse_result_format(std::string_view name);

void declare_output_option(Syntax& syntax, std::string& path);

/// Runs the query and writes its result.
QueryReport write_result(const Database& database, std::string_view text, const QueryOptions& query,
                         const ResultOptions& options, Output& output);

}  // namespace asterism::cli
