#include "engine/update/request.h"

#include <fmt/format.h>

#include <algorithm>

#include <set>
#include "engine/query/answering.h"
#include "engine/update/fetching.h"
#include "engine/update/graph_operations.h"
#include "engine/update/template_filler.h"
#include "engine/warnings/expression_warnings.h"
#include "frontend/sparql/written_parameter.h"
#include "frontend/text/iri.h"

namespace asterism {
namespace {

/// Runs one operation.
struct OperationRun {
  Draft& draft;
  const UpdateOptions& options;
  Stack stack;
  Watchdog::Watch& watch;
  std::set<std::string>& emptied_graphs;  ///< That this request has created or cleared.

  void operator()(const update::Modify& modify) const {
    Parameters parameters;
    if (modify.where) add_defaults(parameters, options.query.parameters, *modify.where);
    run(modify, parameters, options.query);
  }

  void operator()(const update::Load& load) const {
    LoadOptions reading{.stop = &watch.stop(),
                        .on_warning = [this](const Error& warning) { warn(warning.describe()); },
                        .allowed_services = options.query.allowed_services};
    if (const std::optional<std::string> path = local_path_of(load.source)) {
      if (!options.loads_files)
        throw Error(ErrorKind::bad_input,
                    fmt::format("LOAD <{}> is not supported: it reads files only on the command line", load.source));
      append_files(draft, {{*path, load.graph}}, reading);
      return;
    }
    const auto [document, format] = fetch_rdf(load.source, reading.allowed_services,
                                              draft.version->engine().resources.memory.limit(), watch.stop());
    reading.format = format;
    reading.base = document.iri;
    append_files(draft, {{document.iri, load.graph, document.body}}, reading);
  }

  void operator()(const update::Clear& clear) const {
    using Scope = update::Clear::Scope;
    if (clear.scope != Scope::one_graph) run_own(clearing_named_graphs());
    if (clear.scope != Scope::named_graphs) run_own(clearing(clear.graph));
    emptied_graphs.insert(clear.graph);
  }

  void operator()(const update::Create& create) const {
    if (has_graph(create.graph))
      throw Error(ErrorKind::bad_input, fmt::format("CREATE: the graph <{}> exists already", create.graph));
    emptied_graphs.insert(create.graph);
  }

  void operator()(const update::Transfer& transfer) const {
    if (transfer.from == transfer.to) return;
    // A mistyped name would otherwise empty the destination.
    if (!transfer.from.empty() && !has_graph(transfer.from) && !emptied_graphs.contains(transfer.from))
      throw Error(ErrorKind::bad_input, fmt::format("there is no graph <{}> to take triples from", transfer.from));
    if (transfer.replaces) run_own(clearing(transfer.to));
    run_own(transferring(transfer));
  }

  void warn(std::string_view warning) const {
    if (options.query.on_warning) options.query.on_warning(warning);
  }

  bool has_graph(const std::string& iri) const {
    const Snapshot& snapshot = draft.version->snapshot();
    const std::optional<TermId> id = snapshot.dictionary().find({TermKind::iri, iri});
    return id && std::ranges::binary_search(snapshot.named_graphs(), *id);
  }

  void run(const update::Modify& modify, const Parameters& parameters, const QueryOptions& query_options) const {
    TemplateFiller filler(modify, *draft.version);
    if (modify.where) {
      for (const std::string& warning : modify.where->warnings) warn(warning);
      answer_parsed(*draft.version, {*modify.where, stack, parameters, query_options}, filler, watch);
    } else {
      filler.add({.rows = 1});
    }
    watch.stop().check();
    draft.apply(filler.take());
  }

  /// One that names its graphs itself, whatever the options say.
  void run_own(const update::Modify& modify) const { run(modify, {}, {.jit = options.query.jit}); }
};

}  // namespace

UpdateRequest::UpdateRequest(std::string_view text, const UpdateOptions& options)
    : options_(options), stack_(stack_for(text)) {
  run_on(stack_, [&] {
    update_ = parse_update(text, parse_options(options.query));
    for (update::Operation& operation : update_.operations) {
      auto* modify = std::get_if<update::Modify>(&operation.form);
      if (modify != nullptr && modify->where) add_expression_warnings(*modify->where, options.query.parameters);
    }
  });
  if (!options.query.default_graphs.empty() || !options.query.named_graphs.empty()) use_graphs_of_options();
  check_parameters();
}

void UpdateRequest::use_graphs_of_options() {
  for (update::Operation& operation : update_.operations) {
    auto* modify = std::get_if<update::Modify>(&operation.form);
    if (modify == nullptr || !modify->where) continue;
    if (modify->where->dataset)
      throw Error(ErrorKind::usage, "an update with USING or WITH cannot be given other graphs to use");
    modify->where->dataset = Dataset{options_.query.default_graphs, options_.query.named_graphs};
  }
}

void UpdateRequest::check_parameters() const {
  const Parameters& parameters = options_.query.parameters;
  for (const auto& parameter : parameters) {
    const std::string& name = parameter.first;
    if (std::ranges::count(parameters, name, &Parameters::value_type::first) > 1)
      throw Error(ErrorKind::usage, "the parameter ?" + name + " is given twice");
    const auto has_variable = [&](const update::Operation& operation) {
      const Query* where = operation.where();
      return where != nullptr && std::ranges::count(where->variable_names, name) != 0;
    };
    if (std::ranges::none_of(update_.operations, has_variable))
      throw Error(ErrorKind::usage, "the update has no variable ?" + name);
  }
}

Draft UpdateRequest::run(Version::Pointer version, Watchdog::Watch& watch) const {
  Draft draft{std::move(version)};
  std::set<std::string> emptied_graphs;
  const OperationRun run{draft, options_, stack_, watch, emptied_graphs};
  for (const update::Operation& operation : update_.operations) {
    watch.stop().check();
    const Version::Pointer before = draft.version;
    const size_t steps = draft.steps.size();
    try {
      std::visit(run, operation.form);
    } catch (const Error& error) {
      const ErrorKind kind = error.kind();
      if (!operation.is_silent || (kind != ErrorKind::bad_input && kind != ErrorKind::io && kind != ErrorKind::remote))
        throw;
      run.warn(fmt::format("a SILENT operation did nothing: {}", error.what()));
      draft.version = before;
      draft.steps.resize(steps);
    }
  }
  return draft;
}

}  // namespace asterism
