#include "cli/data_options.h"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "cli/execution_options.h"
#include "cli/io/figures.h"
#include "cli/io/load_progress.h"
#include "cli/io/signals.h"
#include "cli/option_values.h"
#include "cli/updating.h"
#include "frontend/text/ascii.h"
#include "index/ids.h"

namespace asterism::cli {
namespace {

bool path_exists(const std::string& path) {
  std::error_code unreadable;
  return std::filesystem::exists(path, unreadable);
}

bool is_standard_input(const RdfSource& source) { return source.path == "-" || source.path == "/dev/stdin"; }

/// Both an IRI and a path may hold `=`, so the cut is at the first one that leaves the name of a file.
RdfSource named_file(std::string_view option, const std::string& text) {
  size_t cut = text.find('=');
  while (cut != text.rfind('=') && !path_exists(text.substr(cut + 1))) cut = text.find('=', cut + 1);
  if (cut == std::string::npos || cut + 1 == text.size()) {
    throw Error(ErrorKind::usage, fmt::format("{}'{}' is not of the form IRI=FILE", option, text));
  }
  return {text.substr(cut + 1), parse_iri(text.substr(0, cut))};
}

ContextFile context_file(const std::string& text) {
  const RdfSource named = named_file("", text);
  return {.iri = named.graph, .path = named.path};
}

void refuse_query_as_source(const std::string& path) {
  const std::string lower = ascii::lower_case(path);
  if (lower.ends_with(".rq") || lower.ends_with(".sparql")) {
    throw Error(ErrorKind::usage, fmt::format("{} stands where data is expected; a query's file follows -f", path));
  }
  if (path.find('{') != std::string::npos && !path_exists(path)) {
    throw Error(ErrorKind::usage, "a query stands where data is expected; a query's text follows -q");
  }
}

LoadOptions with_reports(LoadOptions options, Messages& messages, LoadProgress& progress) {
  options.stop = &interruption();
  options.on_warning = [&](const Error& warning) { messages.warning(warning.describe()); };
  if (!messages.has_status_line()) return options;
  options.on_progress = [&](uint64_t bytes, uint64_t total) { progress.show_reading(bytes, total); };
  options.on_step = [&](std::string_view step) { progress.show_step(step); };
  return options;
}

void report_skipped(Messages& messages, uint64_t skipped) {
  if (skipped != 0) messages.report("Skipped " + counted(skipped, "invalid statement"));
}

}  // namespace

Argument store_argument(std::string& store, std::string help) {
  return {.names = "STORE",
          .help = std::move(help),
          .take = [&store](const std::string& path) { store = parse_path(path); },
          .required = true};
}

Argument index_path_option(std::vector<std::string>& paths) {
  return {"--index-path", "PATH", "Also index the closure of this path, such as '<a>|<b>'; repeatable",
          [&paths](const std::string& text) { paths.push_back(text); }, true};
}

void DataOptions::declare_files(Syntax& syntax) {
  declare(syntax, "FILE", "RDF files or folders of them; - is standard input");
  syntax.add(allow_service_option(options_.allowed_services));
}

void DataOptions::declare_source(Syntax& syntax, const AllowedServices& allowed) {
  allowed_services_ = &allowed;
  declare(syntax, "SOURCE", "One store, or RDF files to load for this run alone");
}

void DataOptions::declare(Syntax& syntax, const std::string& operand, const std::string& help) {
  syntax.add({operand, "", help, [this](const std::string& path) { paths_.push_back(parse_path(path)); }, true});
  syntax.add({"--base", "IRI", "Base for relative IRIs. Default: each file's own",
              [this](const std::string& text) { options_.base = parse_iri(text); }});

  Syntax reading;
  reading.add_choice<RdfFormat>("--input-format", "Default: by extension, else by content",
                                {{"nt", RdfFormat::ntriples},
                                 {"ttl", RdfFormat::turtle},
                                 {"nq", RdfFormat::nquads},
                                 {"trig", RdfFormat::trig},
                                 {"rdfxml", RdfFormat::rdfxml},
                                 {"jsonld", RdfFormat::jsonld}},
                                options_.format);
  reading.add({"--named", "IRI=FILE", "Load FILE into that named graph; repeatable",
               [this](const std::string& text) { named_.push_back(text); }, true});
  reading.add({"--context", "IRI=FILE", "Read that JSON-LD context from FILE; repeatable",
               [this](const std::string& text) { options_.contexts.push_back(context_file(text)); }, true});
  reading.add_flag("--skip-invalid", "Report bad statements and go on", options_.skip_invalid);
  reading.add_flag("--strict", "Refuse what is otherwise accepted with a warning", options_.strict);
  const size_t about_reading = reading.arguments.size();
  reading.add({"--shards", "K", "Default: 1, or the number of workers",
               [this](const std::string& text) { options_.shards = parse_count(text, 1, max_shards); }});
  reading.add_choice<Partitioner>("--partitioner", "How terms are shared among shards. Default: metis",
                                  {{"hash", Partitioner::hash}, {"metis", Partitioner::metis}}, options_.partitioner);
  reading.add({"--replicate", "FACTOR", "Shards' shares to copy to every rank. Default: 1.5, or 0 if tiny",
               [this](const std::string& text) { options_.replication = parse_factor(text); }});
  reading.add(index_path_option(options_.index_paths));
  for (size_t i = 0; i < reading.arguments.size(); ++i) {
    Argument& argument = reading.arguments[i];
    argument.take = [this, builds = i >= about_reading, name = argument.names,
                     take = argument.take](const std::string& value) {
      option_for_files_ = name;
      if (builds) option_for_building_ = name;
      take(value);
    };
    syntax.add(std::move(argument));
  }
}

std::vector<RdfSource> DataOptions::sources() const {
  std::vector<RdfSource> sources;
  sources.reserve(paths_.size() + named_.size());
  for (const std::string& path : paths_) sources.push_back({path});
  for (const std::string& text : named_) sources.push_back(named_file("--named: ", text));
  if (sources.empty()) throw Error(ErrorKind::usage, "no data is named; give a path, or - for standard input");
  if (std::ranges::count_if(sources, is_standard_input) > 1) {
    throw Error(ErrorKind::usage, "standard input can be read only once");
  }
  return sources;
}

bool DataOptions::names_store() const { return paths_.size() == 1 && paths_[0] != "-" && is_store(paths_[0]); }

bool DataOptions::reads_standard_input() const { return std::ranges::any_of(sources(), is_standard_input); }

void DataOptions::check_source() const {
  if (names_store()) {
    if (option_for_files_.empty()) return;
    throw Error(ErrorKind::usage,
                fmt::format("{} applies to RDF files, and {} is a store", option_for_files_, paths_[0]));
  }
  const std::vector<RdfSource> all = sources();
  for (const RdfSource& source : all) refuse_query_as_source(source.path);
  for (const RdfSource& source : all) {
    if (source.path == "-" || !is_store(source.path)) continue;
    throw Error(ErrorKind::usage, fmt::format("the store {} cannot be combined with other data", source.path));
  }
}

std::vector<RdfSource> DataOptions::files() const {
  std::vector<RdfSource> all = sources();
  for (const RdfSource& source : all) {
    if (source.path == "-" || !is_store(source.path)) continue;
    throw Error(ErrorKind::usage, fmt::format("{} is a store; 'asterism dump' writes it as RDF", source.path));
  }
  return all;
}

void DataOptions::load(const Invocation& invocation, const std::string& store, bool replace) const {
  const std::vector<RdfSource> all = files();
  Messages& messages = invocation.messages;
  LoadProgress progress(messages);
  LoadOptions options = with_reports(options_, messages, progress);
  options.replace = replace;
  const LoadReport report = invocation.engine->load(store, all, options);
  messages.show_status("");
  messages.note(fmt::format("Loaded {} and {} into {} ({}) in {:.2f} s", counted(report.triples, "triple"),
                            counted(report.terms, "term"), store, byte_size(report.bytes), progress.seconds()));
  report_skipped(messages, report.skipped);
}

void DataOptions::append(const Invocation& invocation, const std::string& store) const {
  if (!option_for_building_.empty())
    throw Error(ErrorKind::usage, option_for_building_ + " applies to a new store, and so not with --append");
  const std::vector<RdfSource> all = files();
  Messages& messages = invocation.messages;
  LoadProgress progress(messages);
  const Database database = invocation.engine->open(store, open_options(messages));
  Transaction transaction = database.begin(&interruption());
  const UpdateReport report = transaction.append(all, with_reports(options_, messages, progress));
  transaction.commit();
  messages.show_status("");
  messages.note(
      fmt::format("Added {} to {} in {:.2f} s", counted(report.inserted, "triple"), store, progress.seconds()));
  report_skipped(messages, report.skipped);
}

Database DataOptions::open(const Invocation& invocation, bool claims_store) const {
  check_source();
  if (names_store()) {
    OpenOptions options = open_options(invocation.messages);
    options.claims_store = claims_store;
    return invocation.engine->open(paths_[0], options);
  }
  LoadProgress progress(invocation.messages);
  LoadReport report;
  LoadOptions options = with_reports(options_, invocation.messages, progress);
  options.allowed_services = *allowed_services_;
  Database database = invocation.engine->open_files(sources(), options, &report);
  report_skipped(invocation.messages, report.skipped);
  return database;
}

}  // namespace asterism::cli
