#pragma once

#include <string>
#include <vector>

#include "cli/command.h"
#include "frontend/sparql/written_parameter.h"

namespace asterism::cli {

/// The options that cannot go into QueryOptions while the arguments are parsed.
struct DeferredOptions {
  std::vector<WrittenParameter> parameters;  ///< Their terms wait until their prefixes are known.
  std::vector<std::string> prefix_files;

  void read_prefixes(QueryOptions& options) const;
};

/// Adds the options that apply wherever queries run.
void declare_execution_options(Syntax& syntax, QueryOptions& options, DeferredOptions& deferred);
Argument allow_service_option(AllowedServices& allowed);

/// The terms, under the prefixes as QueryOptions and Database have them.
Parameters terms_with(const std::vector<WrittenParameter>& parameters,
                      const std::vector<std::pair<std::string, std::string>>& prefixes, const std::string& base);

/// The options of a query that Ctrl-C cancels and whose warnings go to standard error.
QueryOptions attended(QueryOptions options, Messages& messages);

void declare_timing_option(Syntax& syntax, bool& timing);

/// The line that `--timing` prints.
std::string describe_timing(const QueryReport& report);

}  // namespace asterism::cli
