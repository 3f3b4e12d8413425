#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "cli/execution_options.h"
#include "cli/shell/shell.h"
#include "frontend/sparql/parser.h"
#include "frontend/sparql/printer.h"

namespace asterism::cli {
namespace {

constexpr std::string_view shell_help = R"(End a query with ; or, on a terminal, with an empty line.
Each operation of an update ends so too, and is a transaction of its own.
Prefixes are remembered from the data and from earlier queries.
Tab completes keywords, variables, prefixes, and the data's properties and classes.
Ctrl-C cancels a query or drops what is typed. Ctrl-R searches the history.

.explain [on|off]     Show plans in the place of results
.explain analyze      Run each query, and show actual beside estimated rows
.explain ir|optimized-ir|asm
                      Show the code of each query
.timing [on|off]      Show the time of each stage
.format [NAME]        Write table, tsv, csv, json, xml, nt or ttl; auto is the default
.param NAME=TERM      Give that variable a value in later queries; NAME= takes it away
.param                List those values
.prefixes             List the known prefixes
.help                 Show this text
.quit                 Leave, as Ctrl-D does
)";

/// Without a word, the setting changes over.
bool switched(bool is_on, std::string_view word, std::string_view choices) {
  if (word.empty()) return !is_on;
  if (word == "on" || word == "off") return word == "on";
  throw Error(ErrorKind::usage, fmt::format("'{}' is not one of {}", word, choices));
}

}  // namespace

void Shell::run_command(std::string_view line) {
  line = line.substr(0, line.find_last_not_of("; \t") + 1);
  const std::string_view name = line.substr(0, line.find_first_of(" \t"));
  const std::string_view word = line.substr(std::min(line.find_first_not_of(" \t", name.size()), line.size()));
  if (name == ".help") {
    messages_.report(shell_help);
  } else if (name == ".quit" || name == ".exit") {
    has_quit_ = true;
  } else if (name == ".prefixes") {
    show_prefixes();
  } else if (name == ".param") {
    word.empty() ? show_parameters() : set_parameter(word);
  } else if (name == ".explain") {
    set_explain(word);
    if (word.empty()) messages_.note(explain_ ? "Showing plans" : "Showing results");
  } else if (name == ".timing") {
    result_.timing = switched(result_.timing, word, "on|off");
    if (word.empty()) messages_.note(result_.timing ? "Timing is on" : "Timing is off");
  } else if (name == ".format" && word.empty()) {
    messages_.report(result_.format ? format_name(*result_.format) : "auto");
  } else if (name == ".format") {
    result_.format = word == "auto" ? std::nullopt : std::optional(parse_result_format(word));
  } else {
    throw Error(ErrorKind::usage, fmt::format("unknown command '{}'; .help lists the commands", name));
  }
}

Completions Shell::complete_command(std::string_view start) {
  Completions found{std::string(start), {}};
  for (const std::string_view name : {".explain", ".timing", ".format", ".param", ".prefixes", ".help", ".quit"}) {
    if (name.starts_with(start)) found.offers.push_back({std::string(name), std::nullopt});
  }
  return found;
}

void Shell::set_explain(std::string_view mode) {
  if (mode == "analyze") {
    explain_ = {.analyze = true};
  } else if (mode == "ir") {
    explain_ = {.emit = Emit::ir};
  } else if (mode == "optimized-ir") {
    explain_ = {.emit = Emit::optimized_ir};
  } else if (mode == "asm") {
    explain_ = {.emit = Emit::assembly};
  } else if (switched(explain_.has_value(), mode, "on|off|analyze|ir|optimized-ir|asm")) {
    explain_.emplace();
  } else {
    explain_.reset();
  }
}

void Shell::show_prefixes() {
  std::map<std::string, std::string> by_name;
  for (const auto& [name, iri] : query_.prefixes) by_name[name] = iri;
  for (const auto& [name, iri] : by_name) messages_.report(fmt::format("PREFIX {}: <{}>", name, iri));
}

void Shell::set_parameter(std::string_view assignment) {
  const WrittenParameter written = WrittenParameter::from_assignment(assignment);
  const Parameters added = written.text().empty() ? Parameters{} : terms_with({written}, query_.prefixes, query_.base);
  const size_t removed = std::erase_if(query_.parameters, [&](const auto& old) { return old.first == written.name(); });
  if (added.empty() && removed == 0) throw Error(ErrorKind::usage, fmt::format("?{} has no value", written.name()));
  query_.parameters.insert(query_.parameters.end(), added.begin(), added.end());
}

void Shell::show_parameters() {
  const Query no_prefixes = parse_query("ASK {}");
  if (query_.parameters.empty()) messages_.note("No variable has a value");
  for (const auto& [name, term] : query_.parameters) {
    messages_.report(fmt::format("{}={}", name, to_text(term, no_prefixes)));
  }
}

}  // namespace asterism::cli
