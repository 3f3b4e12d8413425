#include "cli/execution_options.h"

#include <fmt/core.h>

#include "cli/io/signals.h"
#include "cli/option_values.h"

namespace asterism::cli {

void declare_execution_options(Syntax& syntax, QueryOptions& options, std::vector<WrittenParameter>& parameters) {
  syntax.add({.names = "--param",
              .value_name = "NAME=TERM",
              .help = "Give a variable its value, a term such as <iri>, \"text\" or 42",
              .take = [&parameters](
                          const std::string& text) { parameters.push_back(WrittenParameter::from_assignment(text)); },
              .repeatable = true});
  syntax.add_choice<JitTier>("--jit", "The compile tier. Default: auto",
                             {{"auto", JitTier::automatic}, {"fast", JitTier::fast}, {"optimized", JitTier::optimized}},
                             options.jit);
  syntax.add({"--timeout", "SECONDS", "Stop a query with an error after that long",
              [&options](const std::string& text) { options.timeout_seconds = parse_seconds(text); }});
  syntax.add_flag("--union-default-graph", "The default graph is the union of all graphs", options.union_default_graph);
}

Parameters terms_with(const std::vector<WrittenParameter>& parameters,
                      const std::vector<std::pair<std::string, std::string>>& prefixes, const std::string& base) {
  std::vector<Prefix> declared;
  declared.reserve(prefixes.size());
  for (const auto& [name, iri] : prefixes) declared.push_back({name, iri});
  return terms_of(parameters, declared, base);
}

QueryOptions attended(QueryOptions options, Messages& messages) {
  options.stop = &interruption();
  options.on_warning = [&messages](std::string_view warning) { messages.warning(warning); };
  return options;
}

void declare_timing_option(Syntax& syntax, bool& timing) {
  syntax.add_flag("--timing", "Show the time of each stage on standard error", timing);
}

std::string describe_timing(const QueryReport& report) {
  const double total = report.parse + report.optimize + report.generate + report.compile + report.run;
  return fmt::format(
      "parse {:.3f} ms, optimize {:.3f} ms, generate {:.3f} ms, compile {:.3f} ms, run {:.3f} ms, total {:.3f} ms{}{}",
      report.parse * 1e3, report.optimize * 1e3, report.generate * 1e3, report.compile * 1e3, report.run * 1e3,
      total * 1e3, report.plan_was_reused ? " (reused plan)" : "", report.code_was_cached ? " (cached code)" : "");
}

}  // namespace asterism::cli
