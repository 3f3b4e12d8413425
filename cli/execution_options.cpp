#include "cli/execution_options.h"

#include <fmt/core.h>

#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "cli/prefix_file.h"
#include "frontend/text/ascii.h"

namespace asterism::cli {

void DeferredOptions::read_prefixes(QueryOptions& options) const {
  for (const std::string& path : prefix_files) {
    for (Prefix& prefix : prefixes_in_file(path))
      options.prefixes.emplace_back(std::move(prefix.name), std::move(prefix.iri));
  }
}

Argument allow_service_option(AllowedServices& allowed) {
  const auto take = [&allowed](const std::string& prefix) {
    const std::string lower = ascii::lower_case(prefix);
    if (prefix != "*" && !lower.starts_with("http://") && !lower.starts_with("https://"))
      throw Error(ErrorKind::usage,
                  fmt::format("'{}' is not '*', and does not begin with http:// or https://", prefix));
    allowed.push_back(prefix);
  };
  return {"--allow-service", "PREFIX", "May reach the IRIs that begin so, or any with *; repeatable", take, true};
}

void declare_execution_options(Syntax& syntax, QueryOptions& options, DeferredOptions& deferred) {
  syntax.add(
      {.names = "--param",
       .value_name = "NAME=TERM",
       .help = "Give a variable its value, a term such as <iri>, \"text\" or 42",
       .take = [&deferred](
                   const std::string& text) { deferred.parameters.push_back(WrittenParameter::from_assignment(text)); },
       .repeatable = true});
  syntax.add_choice<JitTier>("--jit", "The compile tier. Default: auto",
                             {{"auto", JitTier::automatic}, {"fast", JitTier::fast}, {"optimized", JitTier::optimized}},
                             options.jit);
  syntax.add({"--timeout", "SECONDS", "Stop a query with an error after that long",
              [&options](const std::string& text) { options.timeout_seconds = parse_seconds(text); }});
  syntax.add_flag("--union-default-graph", "The default graph is the union of all graphs", options.union_default_graph);
  syntax.add({"--prefixes", "FILE", "Declare the prefixes of this Turtle or SPARQL file; repeatable",
              [&deferred](const std::string& path) { deferred.prefix_files.push_back(parse_path(path)); }, true});
  syntax.add_choice<Dialect>("--dialect", "wikidata has its prefixes and label service. Default: standard",
                             {{"standard", Dialect::standard}, {"wikidata", Dialect::wikidata}}, options.dialect);
  syntax.add_choice<Describe>("--describe", "With cbd, DESCRIBE follows blank nodes. Default: triples",
                              {{"triples", Describe::triples}, {"cbd", Describe::cbd}}, options.describe);
  syntax.add_choice<Entailment>("--entailment", "Also match the triples that follow. Default: none",
                                {{"none", Entailment::none}, {"rdfs", Entailment::rdfs}}, options.entailment);
  syntax.add(allow_service_option(options.allowed_services));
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
