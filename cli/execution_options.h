#pragma once

#include <string>

#include "cli/command.h"

namespace asterism::cli {

/// Adds the options that apply wherever queries run.
void declare_execution_options(Syntax& syntax, QueryOptions& options);

/// The options of a query that Ctrl-C cancels and whose warnings go to standard error.
QueryOptions attended(QueryOptions options, Messages& messages);

void declare_timing_option(Syntax& syntax, bool& timing);

/// The line that `--timing` prints.
std::string describe_timing(const QueryReport& report);

}  // namespace asterism::cli
